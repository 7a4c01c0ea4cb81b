// Keeps the built page for use offline. The build puts FILES and VERSION in front of this.
/* global FILES, VERSION */
const PREFIX = `smilebench ${self.registration.scope} `;
const CACHE = PREFIX + VERSION;

// Not `addAll`, which reads no body until every file has answered: it stalls on a host that forbids HTTP caching.
self.addEventListener('install', (event) => {
  event.waitUntil(
    caches
      .open(CACHE)
      .then((cache) => Promise.all(FILES.map((file) => cache.add(new Request(file, { cache: 'no-cache' })))))
      .then(() => self.skipWaiting()),
  );
});

// A new release takes over at once. The files of the one before it stay, for the tabs that still run that.
self.addEventListener('activate', (event) => {
  const forget = (names) => {
    const others = names.filter((name) => name.startsWith(PREFIX) && name !== CACHE);
    return Promise.all(others.slice(0, -1).map((name) => caches.delete(name)));
  };
  event.waitUntil(
    caches
      .keys()
      .then(forget)
      .then(() => self.clients.claim()),
  );
});

const kept = async (key) =>
  (await caches.match(key, { ignoreVary: true, cacheName: CACHE })) ?? caches.match(key, { ignoreVary: true });

/** From the host while that is well, so that a new release is seen. */
async function page(request) {
  const response = await fetch(request).catch(() => undefined);
  const isDown = !response || response.status >= 500 || response.status === 429;
  return isDown ? ((await kept('./')) ?? response ?? Response.error()) : response;
}

// The page's files never change.
self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET') return;
  event.respondWith(
    request.mode === 'navigate' ? page(request) : kept(request).then((response) => response ?? fetch(request)),
  );
});
