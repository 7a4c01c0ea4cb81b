import type { ReactNode } from 'react';
import { Chart } from '../../parts/charts/Chart.tsx';
import { percentOf, type Lines, type Series } from '../../parts/charts/figure.ts';
import { useExpiry } from '../../shared/use-expiry.tsx';
import { useMethod } from '../../shared/use-method.ts';
import { MODEL_INFO } from '../../state/models.ts';

const STRIKE = { title: 'Strike' };

export function Dupire(): ReactNode {
  const job = useMethod('dupireParts');
  const quoted = useExpiry().all.length;
  const model = MODEL_INFO['lv-dupire'].name;
  const {
    expiry,
    strikes = [],
    logStrikes = [],
    variances = [],
    numerator = [],
    denominator = [],
    implied = [],
    local = [],
  } = job.data ?? {};
  const failing = (name: string, values: number[], fails: (i: number) => boolean): Series[] => {
    const places = strikes.flatMap((_, i) => (fails(i) ? [i] : []));
    const marks: Series = {
      name,
      x: places.map((i) => strikes[i]),
      y: places.map((i) => values[i]),
      colour: 'alert',
      style: 'dots',
      data: false,
    };
    return places.length ? [marks] : [];
  };
  const term = (name: string, title: string, values: number[], fault: string): Lines => ({
    kind: 'lines',
    model,
    x: STRIKE,
    y: { title },
    series: [
      { name: 'Zero', x: strikes, y: strikes.map(() => 0), style: 'faint', unlisted: true, data: false },
      { name, x: strikes, y: values, colour: 'lv-dupire' },
      ...failing(fault, values, (i) => values[i] <= 0),
    ],
  });
  const common = { jobs: [job], height: 300 };
  return (
    <div className="panels">
      <Chart
        {...common}
        id="total-variance-by-expiry"
        title="Total variance by expiry"
        note="Vol² × time. A shorter expiry above a longer one is an arbitrage."
        figure={{
          kind: 'lines',
          x: { title: 'Log-moneyness, ln(K/F)' },
          y: { title: 'Total variance', heading: 'Total variance (vol² × years)' },
          expiryCount: { drawn: variances.length, quoted },
          series: variances.map(({ expiry: name, values }, n) => ({
            name,
            x: logStrikes,
            y: values,
            colour: { ramp: n / Math.max(1, variances.length - 1) },
          })),
        }}
      />
      <Chart
        {...common}
        id="implied-and-local-vol"
        title="Implied and local vol"
        term="localVol"
        note={expiry && `At ${expiry}. Local variance is the numerator over the denominator.`}
        figure={{
          kind: 'lines',
          x: STRIKE,
          y: { title: 'Vol (%)' },
          rules: [{ at: strikes[strikes.length >> 1], text: 'forward' }],
          series: [
            { name: 'Implied', x: strikes, y: percentOf(implied) },
            { name: 'Local', x: strikes, y: percentOf(local), colour: 'lv-dupire', model },
            ...failing('No local vol exists', percentOf(implied), (i) => local[i] === null),
          ],
        }}
      />
      <Chart
        {...common}
        id="the-numerator"
        title="The numerator"
        note={expiry && `How fast total variance grows just before ${expiry}: a calendar spread.`}
        figure={term('Numerator', 'Growth of total variance, a year', numerator, 'Calendar arbitrage')}
      />
      <Chart
        {...common}
        id="the-denominator"
        title="The denominator"
        note={expiry && `The density at ${expiry} over Black-Scholes’s at the same vol: a butterfly.`}
        figure={term('Denominator', 'Ratio of densities', denominator, 'Butterfly arbitrage')}
      />
    </div>
  );
}
