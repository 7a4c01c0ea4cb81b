// What the saved reports are made of. A report is one page with nothing outside it: no script, font or image to fetch.
import type { Warning } from '../format/errors.ts';
import { VERSION } from '../workspace/version.ts';

export const escape = (text: string): string => text.replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);

const STYLE = `body{font:13px/1.45 system-ui,sans-serif;color:#1c2430;max-width:920px;margin:24px auto;padding:0 16px}
table{border-collapse:collapse;width:100%}td,th{border-bottom:1px solid #dde2e9;padding:3px 6px;text-align:left}
.figures{font-variant-numeric:tabular-nums}.figures :is(td,th):not(:first-child){text-align:right}tfoot{font-weight:600}small{color:#5b6676}
.checks{display:grid;grid-template-columns:repeat(auto-fill,minmax(320px,1fr));gap:6px 24px}section{break-inside:avoid}h3{font-size:13px;margin:12px 0 2px}p{margin:2px 0}
svg{font-size:9.5px}svg line{stroke:#dde2e9}svg text:not(.key){fill:#5b6676}pre{font-size:10.5px;white-space:pre-wrap;overflow-wrap:anywhere}
.pass{color:#0f6b41}.fail{color:#b71c1c}.arbitrage{color:#7a4b00}.skipped{color:#5b6676}`;

export const warningsHtml = (warnings: Warning[]): string =>
  warnings.map(({ message }) => `<p class="arbitrage">Warning: ${escape(message)}</p>`).join('');

/** `body` is HTML already. */
export const pageHtml = (title: string, body: string): string =>
  `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>${escape(title)}</title><style>${STYLE}</style></head><body>
<h1>${escape(title)}</h1>
<p>Made by smilebench ${VERSION} on ${new Date().toISOString().slice(0, 10)}.</p>
${body}
</body></html>
`;
