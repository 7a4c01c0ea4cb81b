import type { ReactNode } from 'react';
import type { Descent as Found, Trial } from '../../../src-worker/methods/descent.ts';
import { last } from '../../../src-worker/numerics/arrays.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { logAxis } from '../../parts/charts/axes.ts';
import { segments, type Lines, type Series, type Sheet } from '../../parts/charts/figure.ts';
import { useMethod } from '../../shared/use-method.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useViewStore } from '../../state/view.ts';
import { significant } from '../../text/format.ts';
import { ViewChoice, ViewSlider } from './controls.tsx';

const acceptedIn = (trials: Trial[]): Trial[] => trials.filter(({ isAccepted }) => isAccepted);

function surfaceOf({ xis, rhos, errors }: Found, seen: Trial[]): Sheet {
  const path = acceptedIn(seen);
  const refused = seen.flatMap((trial, n) => {
    const from = last(acceptedIn(seen.slice(0, n + 1)));
    return trial.isAccepted ? [] : [[from.xi, from.rho, trial.xi, trial.rho]];
  });
  const lines: Series[] = [
    { name: 'Start', style: 'ring', x: [seen[0].xi], y: [seen[0].rho] },
    { name: 'Accepted', style: 'both', x: path.map(({ xi }) => xi), y: path.map(({ rho }) => rho) },
    ...(refused.length
      ? [
          { name: 'Leap', colour: 'alert', dashed: true, unlisted: true, data: false, ...segments(refused) } as const,
          {
            name: 'Rejected',
            colour: 'alert',
            style: 'dots',
            x: refused.map(([, , xi]) => xi),
            y: refused.map(([, , , rho]) => rho),
          } as const,
        ]
      : []),
  ];
  return {
    kind: 'heat',
    model: MODEL_INFO.heston.name,
    x: { title: 'ξ, the vol of vol' },
    y: { title: 'ρ, the correlation' },
    z: { title: 'log₁₀ of the error in bp' },
    xs: xis,
    ys: rhos,
    zs: errors.map((row) => row.map(Math.log10)),
    lines,
  };
}

function dampingOf({ trials }: Found, seen: Trial[]): Lines {
  const tried = seen.map((trial, n) => ({ ...trial, n })).slice(1);
  const seriesOf = (name: string, some: typeof tried, rest: Partial<Series>): Series => ({
    name,
    x: some.map(({ n }) => n),
    y: some.map(({ damping }) => damping),
    ...rest,
  });
  return {
    kind: 'lines',
    model: MODEL_INFO.heston.name,
    x: {
      title: 'Trial',
      range: [0, trials.length],
      ticks: trials.map((_, at) => ({ at, text: String(at) })).filter(({ at }) => trials.length < 16 || at % 2 === 0),
    },
    y: logAxis('Damping λ', [1e-9, 300], [1e-8, 1e-6, 1e-4, 0.01, 1, 100]),
    series: [
      seriesOf('Damping', tried, { style: 'faint', unlisted: true, data: false }),
      seriesOf(
        'Accepted',
        tried.filter(({ isAccepted }) => isAccepted),
        { style: 'dots' },
      ),
      seriesOf(
        'Rejected',
        tried.filter(({ isAccepted }) => !isAccepted),
        { style: 'dots', colour: 'alert' },
      ),
    ],
  };
}

function residualsOf({ labels }: Found, seen: Trial[]): Lines {
  return {
    kind: 'lines',
    model: MODEL_INFO.heston.name,
    x: { title: 'Quote' },
    y: { title: 'Model less market (bp of vol)' },
    series: [
      { name: 'At the start', x: labels, y: seen[0].residuals, style: 'bars', colour: 'bs' },
      { name: 'Now', x: labels, y: last(acceptedIn(seen)).residuals, style: 'bars', colour: 'heston' },
    ],
  };
}

export function Descent(): ReactNode {
  const job = useMethod('descent');
  const shown = useViewStore((view) => view.trial);
  const found = job.data;
  const seen = found?.trials.slice(0, shown + 1) ?? [];
  return (
    <>
      <div className="toolbar">
        <ViewChoice
          label="Start"
          name="start"
          options={[
            ['far', 'Start low'],
            ['high', 'High'],
            ['near', 'Near'],
          ]}
        />
        <ViewSlider
          label="First damping"
          name="damping"
          min={-6}
          max={2}
          text={(power) => significant(10 ** power, 1)}
        />
        <ViewSlider label="Trial" name="trial" min={0} max={found?.readings.trials ?? 40} />
      </div>
      <div className="panels">
        <Chart
          id="the-path-down-the-error"
          title="The path down the error"
          wide
          note={found && `Levenberg-Marquardt fits two of Heston’s parameters to the ${found.expiry} quotes.`}
          jobs={[job]}
          height={340}
          figure={found && surfaceOf(found, seen)}
        />
        <Chart
          id="the-damping"
          title="The damping"
          term="damping"
          note="It falls after a success, and rises after a failure."
          jobs={[job]}
          height={230}
          figure={found && dampingOf(found, seen)}
        />
        <Chart
          id="residuals-by-quote"
          title="Residuals by quote"
          note="Their squares are what is minimised."
          jobs={[job]}
          height={230}
          figure={found && residualsOf(found, seen)}
        />
      </div>
    </>
  );
}
