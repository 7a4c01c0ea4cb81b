// The columns of a list of trades. One with an unknown header is known by its cells, where leaving it out would
// change a trade.
import { isGap, tidy } from '../words/numbers.ts';
import { isError, readCell } from '../words/quantities.ts';
import { findPair, isCurrency } from '../words/vocabulary.ts';
import { columnOf, unitInHeader, type Column } from './headers.ts';
import { namesProduct } from './product-words.ts';

/** Headers of what is not the deal itself. */
const BESIDE_THE_DEAL =
  /prem|settl|p[&n/]l|report|fee|collat|margin|payment|price|mtm|value|account|book|delta|hedge|strike|atm/i;
const OF_PRODUCTS = /type|product|strateg|class|style/i;
const OF_NOTIONALS = /notional|nominal|^(?:amount|size|quantity|qty)\W*[a-z]{3}$/i;

export function columnsOf(header: string[], body: string[][]): Column[] {
  const columns = header.map(columnOf);
  const cellsIn = (c: number): string[] =>
    body
      .map((row) => tidy(row[c] ?? ''))
      .filter((cell) => !isGap(cell) && !isError(cell) && cell !== columns[c].header);
  // "Term" may be a tenor, "Quote" a price and "Domestic" a rate.
  for (const [c, column] of columns.entries())
    if (/^(?:first|second)Currency$/.test(column.role ?? '') && !cellsIn(c).some((cell) => /^[a-z]{3}$/i.test(cell)))
      column.role = undefined;
  const unknown = columns
    .flatMap((column, c) => (column.role || BESIDE_THE_DEAL.test(column.header) ? [] : [{ column, cells: cellsIn(c) }]))
    .filter(({ cells }) => cells.length > 0);
  const holding = (test: (cell: string) => boolean): Column[] =>
    unknown.filter(({ cells }) => cells.every((cell) => test(cell.toUpperCase()))).map(({ column }) => column);
  const lacks = (roles: RegExp): boolean => !columns.some(({ role = '' }) => roles.test(role));
  const guess = (column: Column | undefined, role: string): void => {
    if (column) Object.assign(column, { role, isGuessed: true, unit: unitInHeader(column.header) });
  };
  const isPair = (cell: string): boolean => cell.length <= 'EUR/USD'.length && findPair(cell) !== undefined;
  if (lacks(/^pair$/)) guess(holding(isPair).at(0), 'pair');
  const currencies = holding(isCurrency);
  if (currencies.length === 2 && lacks(/^(?:pair|firstCurrency)$/)) {
    guess(currencies[0], 'firstCurrency');
    guess(currencies[1], 'secondCurrency');
  }
  const figures = holding((cell) => readCell(cell).kind === 'quantity');
  if (lacks(/^notional$|Amount$/))
    guess(
      figures.find((column) => OF_NOTIONALS.test(column.header)),
      'notional',
    );
  for (const { column, cells } of unknown)
    if (OF_PRODUCTS.test(column.header) && cells.some(namesProduct)) guess(column, 'words');
  return columns;
}
