// What the symbol of a listed option says of it.
import { findDate } from '../../words/expiries.ts';

export type Side = 'call' | 'put';

export interface Contract {
  root: string;
  when?: string;
  strike: number;
  option?: Side;
  /** It is a crypto exchange's, whose prices may be in the coin. */
  isCrypto: boolean;
}

/** The OCC symbol: root, YYMMDD, C or P, and the strike in thousandths. */
const OCC_SYMBOL = /^(?:O:)?([A-Z]{1,6}\d?) *(\d{6})([CP])(\d{8})\b/;
/** Deribit's and its like: BTC-28MAR25-80000-P. In XRP_USDC-27JUN25-2d2-C the strike is 2.2. */
const DASHED_SYMBOL =
  /^([A-Z_]{2,12})(?:-USD[CT]?)?-(\d{1,2}[A-Z]{3}\d\d|\d{6})-(\d+(?:[.dD]\d+)?)-([CP])(?:-USD[CT])?$/;

/** Delta Exchange's, with its date day first: C-BTC-78400-150926. */
const SIDE_FIRST_SYMBOL = /^([CP])-([A-Z]{2,6})-(\d+(?:\.\d+)?)-(\d\d)(\d\d)(\d\d)$/;

/** The side that a cell names: "Calls", "PUT", "C", or an Indian exchange's "PE". */
export function optionOf(cell = ''): Side | undefined {
  if (/^(?:c|ce|(?:european ?|american ?)?calls?(?:[ _]options?)?|认购|看涨)$/i.test(cell)) return 'call';
  return /^(?:p|pe|(?:european ?|american ?)?puts?(?:[ _]options?)?|认沽|看跌)$/i.test(cell) ? 'put' : undefined;
}

/** The style that a cell names: "American", "European call" or, under a header that says so, "A" or "E". */
export function exerciseOf(cell = ''): 'american' | 'european' | undefined {
  if (/^(?:a|am|amer|american(?:[ _]?(?:call|put|style|option)s?)*|美式)$/i.test(cell)) return 'american';
  return /^(?:e|eu|eur|euro|european(?:[ _]?(?:call|put|style|option)s?)*|欧式)$/i.test(cell) ? 'european' : undefined;
}

export function contractIn(cell: string): Contract | undefined {
  if (cell.length < 14) return undefined;
  const sideFirst = SIDE_FIRST_SYMBOL.exec(cell);
  if (sideFirst) {
    const [, side, root, strike, day, month, year] = sideFirst;
    return {
      root,
      when: findDate(`20${year}${month}${day}`),
      strike: Number(strike),
      option: optionOf(side),
      isCrypto: true,
    };
  }
  const occ = OCC_SYMBOL.exec(cell);
  const [, root, day, ...rest] = occ ?? DASHED_SYMBOL.exec(cell) ?? [];
  if (!root) return undefined;
  const when = findDate(/^\d+$/.test(day) ? `20${day}` : day);
  if (occ) return { root, when, strike: Number(rest[1]) / 1000, option: optionOf(rest[0]), isCrypto: false };
  return { root, when, strike: Number(rest[0].replace(/d/i, '.')), option: optionOf(rest[1]), isCrypto: true };
}

export function contractOn(row: string[]): Contract | undefined {
  for (const cell of row) {
    const contract = contractIn(cell);
    if (contract) return contract;
  }
  return undefined;
}
