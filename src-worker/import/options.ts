// What the user may say about a file, and how the importer asks for it.
import { InputError } from '../format/errors.ts';
import type { Workspace } from '../workspace/schema.ts';
import type { DateOrder } from './words/expiries.ts';
import type { DecimalMark } from './words/numbers.ts';

export const LAYOUT_IDS = ['exotics', 'chain', 'history', 'lines', 'matrix'] as const;
export type LayoutId = (typeof LAYOUT_IDS)[number];

/** What the file lacks, or leaves open. */
export interface ImportOptions {
  underlying?: string;
  assetClass?: 'fx' | 'equity';
  /** The valuation date, YYYY-MM-DD. */
  date?: string;
  spot?: number;
  /** Continuous rates, as decimals. */
  domesticRate?: number;
  foreignRate?: number;
  /** Of the vols. */
  units?: 'percent' | 'decimal';
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  /** The name of a workbook's sheet. */
  sheet?: string;
  layout?: LayoutId;
  /** A tenor or a date, for quotes that give none. */
  expiry?: string;
  /** It may hold a chain's expiry. */
  fileName?: string;
  /** Of the prices that do not say. */
  optionType?: 'call' | 'put';
  /** What a chain's prices are in: the strike's currency, or units of the underlying. */
  premium?: 'cash' | 'coin';
  /** Whether a chain's own vols are used, or those that its prices imply. */
  volsFrom?: 'file' | 'prices';
  /** How a chain's options are exercised. Without it a column of styles decides, or else they are European. */
  exercise?: 'american' | 'european';
  /** What one forward point adds to spot. */
  pointSize?: number;
  /** What the butterflies are. */
  strangle?: 'smile' | 'market';
  /** A header to use in place of the file's, by the column's index from zero: "25RR", "ATM bid", "ignore". */
  roles?: Record<number, string>;
  /** The workspace whose quotes are replaced. It gives whatever else is missing. */
  into?: Workspace;
  /** The file's expiries join those of `into`, and replace only their like. */
  addExpiries?: boolean;
  /** Every visible sheet of a workbook goes into the one market. With `sheet`, only that one gives vols. */
  allSheets?: boolean;
}

/** A refusal that one option would lift. Its message names the option's flag in brackets. */
export class Question extends InputError {
  readonly option: keyof ImportOptions;
  /** Empty where the answer must be typed. */
  readonly choices: string[];

  constructor(message: string, option: keyof ImportOptions, choices: string[] = []) {
    super(message);
    this.option = option;
    this.choices = choices;
  }
}

/** "a, b, c and 9 more". */
export function listOf(names: string[], most = 12): string {
  const rest = names.length > most ? ` and ${names.length - most} more` : '';
  return names.slice(0, most).join(', ') + rest;
}

export const quoted = (text: string): string => JSON.stringify(text.slice(0, 40));
