import { lazy, type ReactNode, Suspense } from 'react';
import { useMarket } from '../state/jobs/use-job.ts';
import { useWorkspace } from '../state/workspace.ts';
import { Field } from '../parts/controls/Field.tsx';
import { changeSpot, changeUnderlying } from './changes/changing.ts';
import { Calendar, Conventions } from './Conventions.tsx';
import { Quotes } from './quotes/Quotes.tsx';
import { ValuationFields } from './ValuationFields.tsx';

// What lies below the quotes loads after them.
const Curves = lazy(() => import('./Curves.tsx'));

const DAY_AND_MONTH = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', timeZone: 'UTC' });

export function MarketPanel(): ReactNode {
  const { market, note } = useWorkspace();
  const { data, stale } = useMarket();
  const spotDate = data?.spotDate;
  const foreignCurve = stale ? undefined : data?.curves.foreign;
  return (
    <>
      <div className="fields identity">
        <Field
          label={market.assetClass === 'equity' ? 'Underlying' : 'Pair'}
          kind="text"
          path={['market', 'underlying']}
          store={(name) => changeUnderlying(name, foreignCurve)}
        />
        <Field
          label="Spot"
          path={['market', 'spot']}
          isLevel
          store={changeSpot}
          unit={market.valuationDate && spotDate && `for ${DAY_AND_MONTH.format(new Date(spotDate))}`}
        />
        <ValuationFields />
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
