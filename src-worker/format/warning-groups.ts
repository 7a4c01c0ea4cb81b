// Warnings by their cause, for a reader. A program reads the codes.
import type { Warning } from './errors.ts';

export type Note = Pick<Warning, 'message'> & { code?: string };

export interface WarningGroup {
  /** One line for all of them. */
  summary: string;
  /** Each message; empty where the summary is the only one. */
  details: string[];
}

/** Codes that share a cause. Any other code is a cause of its own, and its first message stands for the rest. */
const CAUSES: [title: string, codes: string[]][] = [
  ['The quotes hold arbitrage', ['calendar-arbitrage', 'butterfly-arbitrage', 'condition-c1']],
  ['Quotes are left out of the fit, as stale or too far out', ['quote-set-aside', 'quote-too-far']],
  ['Local vol cannot meet every quote', ['local-vol-miss', 'local-vol-bound', 'off-surface', 'poor-fit']],
  ["Dupire's formula fails in places", ['dupire-floored', 'smile-ends']],
  ['Leverage is capped in places', ['leverage-bound']],
  ['The rates alone give more variance than is quoted', ['no-local-vol']],
  ['Market strangles are missed', ['strangle-miss']],
];

/** So few warnings are each shown whole. */
const FEW = 4;

/** In the order of each cause's first warning. */
export function groupWarnings(warnings: Note[]): WarningGroup[] {
  const distinct = new Set(warnings.map(({ message }) => message));
  if (distinct.size <= FEW) return [...distinct].map((summary) => ({ summary, details: [] }));
  const groups = new Map<string, { title?: string; messages: Set<string> }>();
  for (const { code, message } of warnings) {
    const title = CAUSES.find(([, codes]) => codes.includes(code ?? ''))?.[0];
    const key = title ?? code ?? message;
    const group = groups.get(key) ?? { title, messages: new Set() };
    group.messages.add(message);
    groups.set(key, group);
  }
  return [...groups.values()].map(({ title, messages }) => {
    const [first, ...rest] = messages;
    if (!rest.length) return { summary: first, details: [] };
    const summary = title ? `${title} (${messages.size} notes).` : `${first} (${rest.length} more like it)`;
    return { summary, details: [first, ...rest] };
  });
}
