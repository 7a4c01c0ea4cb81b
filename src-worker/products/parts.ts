// The ticket controls and traits that several products share.
import type { Currencies, Notional, TicketField } from './product.ts';
import type { Watched } from './terms/barriers.ts';

export const paysOut = (trade: { payout?: keyof Currencies }): Notional => ({
  kind: 'payout',
  currency: trade.payout ?? 'domestic',
});

export const optionField = (call = 'Call', put = 'Put'): TicketField => ({
  kind: 'choice',
  label: 'Option',
  key: 'option',
  choices: { call, put },
});

export const payoutField = ({ domestic, foreign }: Currencies): TicketField => ({
  kind: 'choice',
  label: 'Pays in',
  key: 'payout',
  choices: { domestic, foreign },
});

export const LEVEL_FIELDS: TicketField[] = [
  { kind: 'number', label: 'Lower barrier', key: 'lower', placeholder: 'none' },
  { kind: 'number', label: 'Upper barrier', key: 'upper', placeholder: 'none' },
];

const WINDOW_FIELDS: TicketField[] = [
  { kind: 'when', label: 'Watched from', key: ['window', 'from'], placeholder: 'today' },
  { kind: 'when', label: 'Watched to', key: ['window', 'to'], placeholder: 'expiry' },
];

const TOUCH_DATE_FIELD: TicketField = {
  kind: 'when',
  label: 'Touched on',
  key: 'touchedOn',
  placeholder: 'and since paid',
};

export const barrierFields = ({ windows, touched, touchedOn, paid }: Watched & { paid?: string }): TicketField[] => [
  ...(windows ? [] : [...LEVEL_FIELDS, ...WINDOW_FIELDS]),
  { kind: 'monitoring' },
  { kind: 'toggle', label: 'Touched already', key: 'touched', fallback: !!touchedOn, clears: 'touchedOn' },
  ...((touched && paid === 'hit') || touchedOn ? [TOUCH_DATE_FIELD] : []),
  { kind: 'windows' },
];

export const paidField = (label: string): TicketField => ({
  kind: 'choice',
  label,
  key: 'paid',
  choices: { expiry: 'At expiry', hit: 'At hit' },
});

/** A difference of two levels, to two figures. */
export const roundGap = (gap: number): number => Number(gap.toPrecision(2));

export const hasHistory = (trade: { pastFixings?: unknown[] }): string | undefined =>
  trade.pastFixings?.length ? 'it has past fixings.' : undefined;
