// What the page makes of a paste: new quotes for the open market or another market, with guesses for what is not said.
import { median } from '../numerics/arrays.ts';
import type { MarketSpec, QuoteRow } from '../workspace/market-schema.ts';
import type { Workspace } from '../workspace/schema.ts';
import { previewImport } from './import.ts';
import { compact } from './market/identity.ts';
import type { ImportOptions } from './options.ts';
import type { ImportPreview } from './preview.ts';

/** How far in log a table's level may lie from the open market's spot. Strikes are not centred on spot, so they get more. */
const REACH = { spot: 0.1, strike: 0.3 };
/** The most that a quote moves between two pastes of one market, as a share of the ATM vol. */
const FEW_DAYS_MOVE = { atm: 0.15, riskReversal: 0.05 };
/** One expiry in five may move more than that. */
const LEAST_CLOSE_SHARE = 0.8;

export type Target = 'same' | 'other';

export interface Setting {
  /** The open workspace. */
  base: Workspace;
  /** A sample lends nothing unless the user asks. */
  isSample: boolean;
  today: string;
  /** The user's choice, once made. */
  target?: Target;
}

export interface Proposal extends ImportPreview {
  target: Target;
  /** The market to draw. While spot is unknown it stands on a made-up one. */
  draft?: MarketSpec;
}

/** The pair most often meant by a spot in each range. */
const PAIRS_BY_SPOT: [string, number, number][] = [
  ['AUDUSD', 0.55, 0.78],
  ['USDCHF', 0.78, 1],
  ['EURUSD', 1, 1.22],
  ['GBPUSD', 1.22, 1.36],
  ['USDCAD', 1.36, 1.5],
  ['USDBRL', 4.7, 6.3],
  ['USDCNH', 6.3, 7.5],
  ['EURSEK', 10, 12.5],
  ['USDMXN', 16, 22],
  ['USDINR', 78, 100],
  ['USDJPY', 100, 168],
  ['EURJPY', 168, 200],
  ['USDKRW', 1100, 1600],
];

/** Quotes by delta are a currency's. Quotes by strike are an equity's, unless the level is an exchange rate's near one. */
function guessIdentity({ byDelta, strike }: ImportPreview['says'], spot?: number): ImportOptions {
  const level = spot ?? strike;
  const pair = PAIRS_BY_SPOT.find(([, low, high]) => level !== undefined && level >= low && level < high)?.[0];
  if (pair && (byDelta || (level ?? 0) < 2)) return { underlying: pair };
  return byDelta && !level ? { underlying: 'EURUSD' } : { assetClass: 'equity' };
}

/** The table as a market of its own. The underlying and the date are guessed if need be; spot never is. */
async function asAnother(input: string | Uint8Array, options: ImportOptions, today: string): Promise<Proposal> {
  let preview = await previewImport(input, options);
  const { says } = preview;
  const asks = (option: keyof ImportOptions): boolean =>
    preview.question?.option === option && !preview.question.choices.length;
  const notes: string[] = [];
  let filled = options;
  const retry = async (guess: ImportOptions): Promise<void> => {
    filled = { ...filled, ...guess };
    preview = await previewImport(input, filled);
  };
  const spot = options.spot ?? says.spot;
  if (asks('assetClass') && !options.assetClass) await retry({ assetClass: 'equity' });
  else if (asks('underlying')) {
    const guess = guessIdentity(says, spot);
    if (options.assetClass !== 'fx' || guess.underlying) await retry(guess);
    if (guess.underlying && spot)
      notes.push(`The pair is guessed from its spot: ${guess.underlying}. Type it if it is another.`);
    else if (guess.assetClass) notes.push('The table names no underlying, so it is taken as an equity.');
  }
  const lacksSpot = asks('spot') && !spot ? preview : undefined;
  if (lacksSpot) await retry({ spot: says.strike ?? (says.byDelta ? 1 : 100) });
  if (asks('date')) {
    await retry({ date: today });
    notes.push(`The table gives no valuation date, so it is taken as today, ${today}.`);
  }
  const draft = preview.workspace?.market;
  const waiting = lacksSpot &&
    draft && { workspace: undefined, problem: 'Type the spot.', question: lacksSpot.question };
  return {
    ...preview,
    ...waiting,
    says,
    certain: preview.certain && filled === options,
    // What was assumed about a made-up spot would mislead.
    assumed: lacksSpot ? notes : [...notes, ...preview.assumed],
    target: 'other',
    draft,
  };
}

const centreOf = (row: QuoteRow): number => row.atm ?? row.pillars?.ATM ?? median(row.vols ?? []);

/** The levels that the table gives, if any, are this market's. */
function couldBe({ says }: ImportPreview, market: MarketSpec): boolean {
  const isNear = (level: number, reach: number): boolean => Math.abs(Math.log(level / market.spot)) < reach;
  if (says.spot) return isNear(says.spot, REACH.spot);
  if (says.strike) return isNear(says.strike, REACH.strike);
  return !says.byDelta || market.quotes.some((row) => !row.strikes);
}

/** Most expiries are the same, and none has moved by more than a market does in a few days. */
function resembles(fresh: MarketSpec, old: MarketSpec): boolean {
  const pairs = fresh.quotes.flatMap((row) =>
    old.quotes.filter(({ expiry }) => expiry === row.expiry).map((was) => ({ row, was })),
  );
  const isClose = ({ row, was }: (typeof pairs)[number]): boolean =>
    Math.abs(centreOf(row) / centreOf(was) - 1) < FEW_DAYS_MOVE.atm &&
    !(Math.abs(Number(row.rr25) - Number(was.rr25)) > FEW_DAYS_MOVE.riskReversal * centreOf(was));
  return pairs.length > fresh.quotes.length / 2 && pairs.filter(isClose).length >= LEAST_CLOSE_SHARE * pairs.length;
}

/** The page asks what the command line assumes, once nothing else stands in the way. */
function askingExercise(proposal: Proposal): Proposal {
  if (!proposal.workspace || !proposal.lacksExercise) return proposal;
  return {
    ...proposal,
    workspace: undefined,
    certain: false,
    assumed: proposal.assumed.filter((note) => !note.includes('--exercise')),
    problem: 'Are these options American, as most on single stocks and funds are, or European, as most on indices are?',
    question: { option: 'exercise', choices: ['american', 'european'] },
  };
}

export async function proposeImport(
  input: string | Uint8Array,
  options: ImportOptions,
  setting: Setting,
): Promise<Proposal> {
  const { base, isSample, today } = setting;
  const { market } = base;
  const other = await asAnother(input, { ...options, addExpiries: false }, today);
  const identity = { underlying: market.underlying, assetClass: market.assetClass ?? 'fx' };
  const asSame = (): Promise<ImportPreview> => previewImport(input, { ...options, ...identity, into: base });
  // Columns headed only "USD" and "EUR" mean nothing until the pair is known.
  const { holds } = other.holds ? other : await asSame();
  const isAddition = holds === 'curves' || holds === 'exotics';
  const names =
    other.question?.option === 'underlying' && other.question.choices.length
      ? other.question.choices
      : [other.says.underlying];
  const isNamed = names.some((name) => compact(name) === compact(market.underlying));
  const mayBeOwn = !isSample && (isNamed || (!names[0] && couldBe(other, market)));
  const target = isAddition ? 'same' : (setting.target ?? (mayBeOwn ? 'same' : 'other'));
  if (target === 'other') return askingExercise(other);
  const same = await asSame();
  const draft = same.workspace?.market;
  const isKnown = isAddition || isNamed || (!!draft && resembles(draft, market));
  return askingExercise({ ...same, certain: same.certain && isKnown, target, draft: draft ?? other.draft });
}
