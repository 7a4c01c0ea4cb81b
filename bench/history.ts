// A long history as a terminal downloads it: newest first, with spot and three quotes at five tenors.
import { dayOf, isoDate } from '../src-worker/format/when.ts';
import { range } from '../src-worker/numerics/arrays.ts';

const TENORS = ['1M', '3M', '6M', '1Y', '2Y'];
const LEVELS = { V: 9, '25R': -1, '25B': 0.3 };

export function historyText(days: number): string {
  const quotes = TENORS.flatMap((tenor) => Object.entries(LEVELS).map(([kind, level]) => ({ tenor, kind, level })));
  const header = ['Date', 'EURUSD Curncy', ...quotes.map(({ kind, tenor }) => `EURUSD${kind}${tenor} Curncy`)];
  const lines = range(days).map((n) => {
    const weekday = dayOf(2025, 3, 14) - n - 2 * Math.floor(n / 5);
    const date = isoDate(weekday).split('-').reverse().join('/');
    const figures = [1.2, ...quotes.map(({ level }) => level)].map((level, column) =>
      (n + 7 * column) % 97 ? (level * (1 + 0.1 * Math.sin(n / 20 + column))).toFixed(4) : '#N/A N/A',
    );
    return [date, ...figures];
  });
  return [header, ...lines].map((line) => line.join(',')).join('\n');
}
