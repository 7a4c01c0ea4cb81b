// Keeps the built page for use offline. The build puts FILES and VERSION in front of this.
/* global FILES, VERSION */
const PREFIX = `smilebench ${self.registration.scope} `;
const CACHE = PREFIX + VERSION;

// Not `addAll`, which reads no body until every file has answered: it stalls on a host that forbids HTTP caching.
self.addEventListener('install', (event) => {
  event.waitUntil(
    caches
      .open(CACHE)
      .then((cache) => Promise.all(FILES.map((file) => cache.add(new Request(file, { cache: 'no-cache' }))))),
  );
});

// A new version takes over only once no tab runs the old one, whose files it may still need.
self.addEventListener('activate', (event) => {
  const forget = (names) =>
    Promise.all(names.filter((name) => name.startsWith(PREFIX) && name !== CACHE).map((name) => caches.delete(name)));
  event.waitUntil(
    caches
      .keys()
      .then(forget)
      .then(() => self.clients.claim()),
  );
});

// The page itself comes from the network when there is one, so that a new version is seen. Its files never change.
self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET') return;
  const kept = (key) => caches.match(key, { ignoreVary: true });
  event.respondWith(
    request.mode === 'navigate'
      ? fetch(request).catch(() => kept('./'))
      : kept(request).then((response) => response ?? fetch(request)),
  );
});
