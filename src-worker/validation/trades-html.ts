// The opening of a saved report: the user's trades with their ranges and reserves, and what those assume.
import { figure } from '../format/errors.ts';
import { whenLabel } from '../format/when.ts';
import { MODELS } from '../models/registry.ts';
import { largest, sum } from '../numerics/arrays.ts';
import { productOf, type Trade } from '../products/registry.ts';
import type { RangeMember } from '../range/span.ts';
import { membersInWords, WHAT_IT_IS_NOT } from '../range/words.ts';
import type { RangeReport, TradeRange } from '../reports/range.ts';
import { currenciesOf } from '../workspace/conventions.ts';
import { MIXING_SOURCE_WORDS } from '../workspace/mixing-source.ts';
import { DEFAULT_MIXING } from '../workspace/model-schema.ts';
import type { Workspace } from '../workspace/schema.ts';
import { escape, warningsHtml } from './markup.ts';

type Money = (value?: number) => string;

/** A trade this much smaller than the largest would keep under three figures, so it takes decimals of its own. */
const SMALL = 0.01;

const sizeOf = (results: TradeRange[]): number =>
  largest(
    results.flatMap(({ pv = 0, low = 0, high = 0, outsidePrice = 0 }) => [pv, low, high, outsidePrice].map(Math.abs)),
  );

/** Enough decimals to give five figures to an amount of this size. */
function moneyFor(size: number): Money {
  const digits = size > 0 ? Math.min(10, Math.max(0, 4 - Math.floor(Math.log10(size)))) : 0;
  const format = new Intl.NumberFormat('en-GB', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    signDisplay: 'negative',
  });
  return (value) => (value === undefined ? 'none' : format.format(value).replace('-', '−'));
}

const row = (cells: string[], tag = 'td'): string =>
  `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join('')}</tr>`;

const tradeCell = (trade: Trade): string =>
  `${escape(trade.id)}<br><small>${escape(`${whenLabel(trade.expiry)} ${productOf(trade).shorthand(trade)}, notional ${(trade.notional ?? 1).toLocaleString('en-GB')}`)}</small>`;

function outsideCells({ outsidePrice, difference, inRange }: TradeRange, money: Money): string[] {
  if (outsidePrice === undefined) return ['', '', ''];
  const verdict = inRange ? '<b class="pass">inside</b>' : '<b class="fail">outside</b>';
  return [money(outsidePrice), money(difference), inRange === undefined ? '' : verdict];
}

function tradesTable(trades: Trade[], report: RangeReport, money: Money): string {
  const { results, book } = report;
  const hasOutside = results.some(({ outsidePrice }) => outsidePrice !== undefined);
  const ifOutside = (cells: string[]): string[] => (hasOutside ? cells : []);
  const figures = ({ pv, low, high, reserve }: RangeReport['book'], format = money): string[] =>
    [pv, low, high, reserve].map(format);
  const head = ['Trade', 'Price', 'Low', 'High', 'Reserve', ...ifOutside(['Outside price', 'Less ours', 'The range'])];
  const small = SMALL * sizeOf(results);
  const body = results.map((result, t) => {
    const size = sizeOf([result]);
    const format = size > 0 && size < small ? moneyFor(size) : money;
    return row([tradeCell(trades[t]), ...figures(result, format), ...ifOutside(outsideCells(result, format))]);
  });
  const foot = row(['Book', ...figures(book), ...ifOutside(['', '', ''])]);
  return `<table class="figures"><thead>${row(head, 'th')}</thead><tbody>${body.join('')}</tbody><tfoot>${foot}</tfoot></table>`;
}

function modelInWords({ models }: Workspace, { model, mixingSource }: RangeReport): string {
  const { name, mixing: key } = MODELS[model];
  if (!key || !mixingSource) return name;
  const mixing = models?.[key]?.mixing ?? DEFAULT_MIXING;
  const value = typeof mixing === 'number' ? `a mixing of ${figure(mixing, 3)}` : 'a mixing';
  return `${name}, at ${value} (${MIXING_SOURCE_WORDS[mixingSource]})`;
}

function assumptions(workspace: Workspace, report: RangeReport, money: Money): string[] {
  const { market, history } = workspace;
  const { book, results } = report;
  const isWeighed = book.members.some(({ exoticMissBp }) => exoticMissBp !== undefined);
  const narrowing =
    book.before && ` Before them, the book ran from ${money(book.before.low)} to ${money(book.before.high)}.`;
  const told = book.members.some(({ contradicted }) => contradicted !== undefined);
  return [
    `The market is ${market.underlying} at ${market.spot}, ${market.valuationDate ? `on ${market.valuationDate}` : 'with no calendar'}. Prices are mid-market, under ${modelInWords(workspace, report)}.`,
    `${WHAT_IT_IS_NOT} Interest rates are not random, and the vanilla quotes and the way that they are interpolated are taken as right.`,
    'The models of the range begin on a lighter grid, and take fewer paths, than the settings give. TARFs and accumulators take the grid where the model has one, whatever stripEngine says.',
    `For the book: ${membersInWords(book)}`,
    isWeighed
      ? `The models are weighed against the exotic quotes.${narrowing ?? ''}`
      : 'No exotic quotes narrow the range.',
    history &&
      (told
        ? 'A history marks the models that it contradicts, and drops none.'
        : 'The history cannot tell the models apart.'),
    `A reserve is the price less the low end, or zero if that is negative. The book's lets long and short trades offset under each model. The trades' own reserves add up to ${money(sum(results.map(({ reserve = 0 }) => reserve)))}.`,
  ].filter((line) => line !== undefined);
}

const memberRow = ({ name, pv, exoticMissBp, why, contradicted }: RangeMember, money: Money): string =>
  row([
    `${escape(name)}${why ? `<br><small>${escape(why)}</small>` : ''}`,
    money(pv),
    exoticMissBp?.toFixed(0) ?? '',
    `${why ? 'left out' : 'kept'}${contradicted ? ', against the history' : ''}`,
  ]);

export function tradesHtml(workspace: Workspace, report: RangeReport): string {
  const money = moneyFor(sizeOf(report.results));
  const currency = currenciesOf(workspace.market)?.domestic ?? 'the domestic currency';
  const members = report.book.members.map((member) => memberRow(member, money));
  return `<h2>Trades</h2><p>Present values in ${escape(currency)}.</p>${tradesTable(workspace.trades ?? [], report, money)}
${warningsHtml(report.warnings)}
<h2>Assumptions</h2><ul>${assumptions(workspace, report, money)
    .map((line) => `<li>${escape(line)}</li>`)
    .join('')}</ul>
<h2>The book under each model</h2><table class="figures">${row(['Model', 'Book', 'Miss on exotics, bp', 'In the range'], 'th')}${members.join('')}</table>`;
}
