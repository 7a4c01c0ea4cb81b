// A list of trades, read and then tried on a market.
import { buildLegs } from '../contracts/build.ts';
import { InputError, type Warning } from '../format/errors.ts';
import { noteWarnings, readTrades, type TradeImportOptions } from '../import/trades/read.ts';
import type { Market } from '../market/market.ts';
import type { Trade } from '../products/registry.ts';
import { resolveMarket } from '../smile/resolve.ts';
import type { Workspace } from '../workspace/schema.ts';
import { levelsOf } from '../workspace/trade-levels.ts';
import { checkJointTrade, isJoint, pairsOf } from '../workspace/triangle.ts';

export interface ImportedTrades {
  trades: Trade[];
  /** One with the code "row-refused" for each line that is left out. */
  warnings: Warning[];
}

/** A level this many times above or below spot is in other units, or on another pair. */
const FURTHEST = 8;

/** The warnings that say a term may be in the wrong unit. */
const DOUBTS = ['annualisation', 'large-rebate'];

/** Refuses a trade that does not suit the market, and gives its doubts. */
function checkOn(market: Market, trade: Trade): Warning[] {
  const { spot } = market.curves;
  const legs = buildLegs(trade, market, []);
  for (const { leg } of legs) {
    const far = levelsOf(leg).find(
      ([key, level]) =>
        ['strike', 'lower', 'upper'].includes(key) && Math.abs(Math.log(level / spot)) > Math.log(FURTHEST),
    );
    if (far) throw new InputError(`its ${far[0]} of ${far[1]} is nowhere near the spot of ${spot}`);
  }
  const doubts = legs.flatMap(({ contract }) => contract.warnings).filter(({ code }) => DOUBTS.includes(code));
  return doubts.map(({ code, message }) => ({ code, message }));
}

export async function importTradeList(
  input: string | Uint8Array,
  workspace: Workspace,
  options: TradeImportOptions = {},
): Promise<ImportedTrades> {
  const { market: spec, trades: held = [] } = workspace;
  const pairs = pairsOf(workspace);
  const market = resolveMarket(spec);
  const {
    trades: read,
    refused,
    warnings,
  } = await readTrades(
    input,
    pairs,
    held.map(({ id }) => id),
    options,
  );
  const kept: typeof read = [];
  for (const entry of read) {
    const { line, trade } = entry;
    try {
      if (isJoint(trade, spec)) checkJointTrade(trade, pairs, []);
      else warnings.push(...checkOn(market, trade));
      kept.push(entry);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused.push({ line, cause: error.message.replace(/^Trade ".*?": |\.$/g, '') });
    }
  }
  const lines = refused
    .sort((a, b) => a.line - b.line)
    .map(({ line, cause }) => ({ code: 'row-refused', message: `Line ${line} is left out: ${cause}.` }));
  if (!kept.length)
    throw new InputError(`No trade could be read. ${lines.at(0)?.message ?? 'There is no line under the header.'}`);
  return { trades: kept.map(({ trade }) => trade), warnings: [...lines, ...noteWarnings(kept), ...warnings] };
}
