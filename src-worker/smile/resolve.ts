import { counted, figure, InputError, type Warning } from '../format/errors.ts';
import { mayCoincide, type When } from '../format/when.ts';
import { resolveBasis, type Basis } from '../market/basis.ts';
import type { CurveShock } from '../market/curves.ts';
import type { Expiry, Market } from '../market/market.ts';
import { onePerDate } from '../market/timeline.ts';
import { groupBy } from '../numerics/arrays.ts';
import type { MarketSpec, QuoteRow } from '../workspace/market-schema.ts';
import { borrowShapes } from './borrowed.ts';
import { LEAST_QUOTES, PARTS_OF, partsFor } from './mixed-svi.ts';
import { resolveExpiry } from './pillars.ts';
import { splineSmile, withBorrowed } from './smile.ts';
import { strangleError } from './strangles.ts';

export function resolveRow(basis: Basis, row: QuoteRow, index: number): Expiry {
  const path = ['market', 'quotes', index, 'expiry'];
  const moment = basis.timeline.resolve(row.expiry, 'market.quotes', path, row.delivery);
  if (!(moment.time > 1e-6))
    throw new InputError(`market.quotes: the expiry ${moment.label} is not after the valuation date.`, path);
  return resolveExpiry(row, index, basis.maturity(moment), basis.conventions.strangle === 'market');
}

function strangleWarnings(expiry: Expiry): Warning[] {
  return expiry.strangles.flatMap((strangle) => {
    const bp = 1e4 * Math.abs(strangleError(strangle, expiry.time, splineSmile(expiry)));
    const message = `${expiry.label}: on so steep a smile the butterflies barely move the ${strangle.delta}-delta market strangle, which is missed by ${figure(bp, 2)} bp of vol.`;
    return bp > 0.01
      ? [{ code: 'strangle-miss', message, paths: [['market', 'quotes', expiry.row, `bf${strangle.delta}`]] }]
      : [];
  });
}

function fewerPartsWarnings({ smile = 'spline' }: MarketSpec, expiries: Expiry[]): Warning[] {
  const wanted = PARTS_OF[smile] ?? 1;
  return [...groupBy(expiries, (expiry) => partsFor(wanted, withBorrowed(expiry).points.length))]
    .filter(([parts]) => parts < wanted)
    .map(([parts, some]) => ({
      code: 'fewer-parts',
      message: `${some.map(({ label }) => label).join(', ')}: a mixture of ${wanted} SVI slices needs ${LEAST_QUOTES[wanted]} quotes, so the smile has ${counted(parts, 'slice')}.`,
    }));
}

export function resolveMarket(spec: MarketSpec, shock?: CurveShock): Market {
  const basis = resolveBasis(spec, shock);
  if (!spec.quotes.length)
    throw new InputError('market.quotes is empty: a market needs at least one quote.', ['market', 'quotes']);
  const whenOf = ({ row }: Expiry): When => spec.quotes[row].expiry;
  const clashes: Warning[] = [];
  const rows = spec.quotes.map((row, index) => resolveRow(basis, row, index));
  const quoted = onePerDate(rows, whenOf, (leftOut, kept) => {
    const path = ['market', 'quotes', leftOut.row, 'expiry'];
    const date = kept.expiryDate ? `, ${kept.expiryDate}` : '';
    const clash = `${kept.label} and ${leftOut.label} are the same expiry${date}`;
    if (!mayCoincide(whenOf(leftOut), whenOf(kept))) {
      const cause = kept.label === leftOut.label ? `the expiry ${kept.label} appears twice` : clash;
      throw new InputError(`market.quotes: ${cause}.`, path);
    }
    clashes.push({
      code: 'same-date',
      message: `${clash}, so the ${leftOut.label} quotes are left out.`,
      paths: [path],
    });
  });
  const { expiries, warnings: borrowings } = borrowShapes(quoted);
  return {
    ...basis,
    spec,
    expiries,
    warnings: [
      ...basis.timeline.warnings,
      ...basis.curves.warnings,
      ...clashes,
      ...borrowings,
      ...expiries.flatMap(strangleWarnings),
      ...fewerPartsWarnings(spec, expiries),
    ],
  };
}
