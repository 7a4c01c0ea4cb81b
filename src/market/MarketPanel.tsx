import { lazy, type ReactNode, Suspense } from 'react';
import { useMarket } from '../jobs/use-job.ts';
import { setValue, useWorkspace } from '../store/workspace.ts';
import { Field } from '../ui/Field.tsx';
import { plain } from '../ui/format.ts';
import { Calendar, Conventions } from './Conventions.tsx';
import { Quotes } from './Quotes.tsx';

// What lies below the quotes loads after them.
const Curves = lazy(() => import('./Curves.tsx'));

export function MarketPanel(): ReactNode {
  const { market, note } = useWorkspace();
  const spotDate = useMarket().data?.spotDate;
  // Outright forwards move with spot, so that the rates stay as they were.
  const storeSpot = (spot: unknown): string | undefined => {
    const forwards =
      typeof spot === 'number' && spot > 0
        ? market.forwards?.map(({ at, forward }) => ({ at, forward: Number(plain((forward * spot) / market.spot)) }))
        : market.forwards;
    return setValue(['market'], { ...market, spot, forwards });
  };
  return (
    <>
      <div className="fields identity">
        <Field
          label={market.assetClass === 'equity' ? 'Underlying' : 'Pair'}
          kind="text"
          path={['market', 'underlying']}
        />
        <Field
          label="Spot"
          path={['market', 'spot']}
          store={storeSpot}
          unit={market.valuationDate && spotDate && `for ${spotDate}`}
        />
        <Field label="Valuation date" kind="when" path={['market', 'valuationDate']} placeholder="no calendar" />
      </div>
      {note && <p className="note">{note}</p>}
      <Conventions />
      <Quotes />
      <Suspense>
        <Curves />
      </Suspense>
      <Calendar />
    </>
  );
}
