import type { ReactNode } from 'react';
import { SMILE_METHODS, type SmileMethod } from '../../../src-worker/workspace/market-schema.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { percentOf, type Series } from '../../parts/charts/figure.ts';
import { ChoiceField } from '../../parts/controls/Field.tsx';
import { figureCell, TablePanel } from '../../parts/controls/Table.tsx';
import { Toggle } from '../../parts/controls/controls.tsx';
import { ExpirySelect, useExpiry } from '../../shared/use-expiry.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { useView } from '../../state/view.ts';
import { fixed } from '../../text/format.ts';

type Method = SmileMethod | 'lv';

const NAMES: Record<Method, string> = {
  spline: 'Spline (default)',
  polynomial: 'Polynomial, fixed',
  'polynomial-adaptive': 'Polynomial, adaptive',
  'polynomial-corrected': 'Polynomial, corrected',
  svi: 'SVI',
  'vanna-volga': 'Vanna-volga, exact',
  'vanna-volga-first': 'Vanna-volga, first order',
  'vanna-volga-second': 'Vanna-volga, second order',
  sabr: 'SABR',
  'bi-svi': 'Bi-SVI',
  'tri-svi': 'Tri-SVI',
  lv: 'Local vol’s own',
};

export function SmileMethods({ switcher }: { switcher: ReactNode }): ReactNode {
  const { index, expiry } = useExpiry();
  const job = useJob('smiles', { expiry: index }, 'smiles');
  const [drawn, setDrawn] = useView('smiles');
  const { strikes = [], quotes = [], methods = [] } = job.data ?? {};
  const series = (key: 'vols' | 'density'): Series[] =>
    methods.flatMap((method) =>
      drawn.includes(method.method)
        ? [
            {
              name: NAMES[method.method],
              x: strikes,
              y: key === 'vols' ? percentOf(method.vols) : method.density,
              colour: method.method === 'lv' ? 'lv' : { index: drawn.indexOf(method.method) },
            } as const,
          ]
        : [],
    );
  const market: Series = {
    name: 'Market',
    style: 'dots',
    x: quotes.map(({ strike }) => strike),
    y: percentOf(quotes.map(({ vol }) => vol)),
  };
  const rows = methods.map(({ method, missBp, density, vols }) => {
    const floor = -1e-4 * Math.max(...density.map((value) => value ?? 0));
    const toggle = (
      <Toggle
        label={NAMES[method]}
        checked={drawn.includes(method)}
        onChange={(on) => setDrawn(on ? [...drawn, method] : drawn.filter((other) => other !== method))}
      />
    );
    return [
      { value: NAMES[method], text: toggle },
      figureCell(missBp, (bp) => fixed(bp, 2)),
      density.some((value) => (value ?? 0) < floor) ? 'goes negative' : 'positive',
      method !== 'lv' && vols.includes(null) ? 'no vol in part of a wing' : 'whole',
    ];
  });
  return (
    <>
      <div className="toolbar">
        {switcher}
        <ExpirySelect />
        <ChoiceField
          label="Surface and Dupire use"
          path={['market', 'smile']}
          options={SMILE_METHODS.map((method) => [method, NAMES[method]] as const)}
        />
      </div>
      <div className="panels">
        <Chart
          id="smiles"
          title="Smiles"
          term="smile"
          note={expiry && `At ${expiry.label}. The dots are the quotes.`}
          jobs={[job]}
          height={340}
          figure={{
            kind: 'lines',
            x: { title: 'Strike' },
            y: { title: 'Implied vol (%)' },
            series: [...series('vols'), market],
          }}
        />
        <Chart
          id="their-densities"
          title="Their densities"
          term="density"
          note="Below zero is a butterfly arbitrage."
          jobs={[job]}
          height={340}
          figure={{
            kind: 'lines',
            x: { title: 'Spot at expiry' },
            y: { title: 'Density (per unit of spot)' },
            series: series('density'),
          }}
        />
        <TablePanel
          id="methods"
          title="Methods"
          wide
          jobs={[job]}
          head={['Drawn', 'Worst miss of a quote, bp', 'Density', 'Over the drawn strikes']}
          rows={rows}
        />
      </div>
    </>
  );
}
