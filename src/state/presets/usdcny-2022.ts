// Wu, Zhang and Lin (2023), tables 2, 3 and 5. Table 2's 9M 10-delta call is 5.2574, as its table 4 has it.
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { fromPercent } from './rows.ts';

const LABELS = ['10P', '25P', 'ATM', '25C', '10C'];

/** Expiry, delivery, and the vols in percent; zero where the paper has none. */
const QUOTES: [string, string, ...number[]][] = [
  ['2022-09-27', '2022-09-29', 0, 0, 6.446, 0, 0],
  ['2022-09-30', '2022-10-11', 0, 4.275, 4.2, 4.275, 0],
  ['2022-10-10', '2022-10-12', 3.4805, 3.3375, 3.25, 3.3375, 3.7305],
  ['2022-10-17', '2022-10-19', 3.8281, 3.6855, 3.598, 3.6855, 4.0781],
  ['2022-10-26', '2022-10-28', 4.3355, 4.181, 4.056, 4.181, 4.5855],
  ['2022-11-24', '2022-11-28', 4.3397, 4.1644, 4.113, 4.3144, 4.6897],
  ['2022-12-26', '2022-12-28', 4.6009, 4.4779, 4.45, 4.7279, 5.1009],
  ['2023-03-24', '2023-03-28', 4.5013, 4.406, 4.35, 4.756, 5.2013],
  ['2023-06-26', '2023-06-28', 4.3574, 4.3344, 4.3, 4.7344, 5.2574],
  ['2023-09-26', '2023-09-28', 4.3114, 4.3238, 4.3, 4.7488, 5.3114],
  ['2024-03-26', '2024-03-28', 4.2841, 4.326, 4.3, 4.801, 5.3341],
  ['2024-09-25', '2024-09-27', 4.2533, 4.2909, 4.3, 4.8409, 5.3533],
  ['2025-09-24', '2025-09-26', 4.2536, 4.342, 4.3, 4.892, 5.3536],
];

const DISCOUNTS = {
  '2022-09-27': 0.999970306437,
  '2022-12-27': 0.995942273243,
  '2023-03-27': 0.991273673799,
  '2023-06-27': 0.98596080975,
  '2023-09-27': 0.980056642029,
  '2024-09-27': 0.955288485157,
  '2025-09-27': 0.928347986497,
  '2027-09-26': 0.869141266517,
  '2032-09-26': 0.729525894292,
};

const FORWARDS = {
  '2022-09-29': 7.0903125,
  '2022-10-11': 7.0888775,
  '2022-10-12': 7.08729,
  '2022-10-19': 7.085325,
  '2022-10-28': 7.08319,
  '2022-11-28': 7.075425,
  '2022-12-28': 7.0664,
  '2023-03-28': 7.04005,
  '2023-06-28': 7.02575,
  '2023-09-28': 7.007,
  '2024-03-28': 7.00455,
  '2024-09-27': 7.0013,
  '2025-09-26': 7.03305,
  '2026-09-24': 7.07605,
  '2027-09-24': 7.01055,
};

const ONE_YEAR = { expiry: '2023-09-26', option: 'call', strike: 7.007, notional: 1_000_000 } as const;

export const USDCNY_2022: Workspace = {
  format: 1,
  title: 'USDCNY, 26 September 2022',
  note: 'A real market, with its calendar, from Wu, Zhang and Lin (2023).',
  market: {
    underlying: 'USDCNY',
    valuationDate: '2022-09-26',
    spot: 7.09055,
    domestic: Object.entries(DISCOUNTS).map(([at, discount]) => ({ at, discount })),
    forwards: Object.entries(FORWARDS).map(([at, forward]) => ({ at, forward })),
    conventions: { delta: 'forward', premiumAdjusted: false, atm: 'forward', daysPerYear: 365.25 },
    holidays: { CNY: ['2022-10-03', '2022-10-04', '2022-10-05', '2022-10-06', '2022-10-07'] },
    quotes: QUOTES.map(([expiry, delivery, ...vols]) => ({
      expiry,
      delivery,
      pillars: Object.fromEntries(vols.flatMap((vol, k) => (vol ? [[LABELS[k], fromPercent(vol)]] : []))),
    })),
  },
  trades: [
    { ...ONE_YEAR, id: 'European call', type: 'vanilla' },
    { ...ONE_YEAR, id: 'American call', type: 'vanilla', exercise: 'american' },
    { ...ONE_YEAR, id: 'Asian call', type: 'asian', average: 'arithmetic', fixings: { every: 'week' } },
  ],
};
