// One tenor of the history against what each mixing predicts.
import type { ReactNode } from 'react';
import type { HistoryTenorReport, TenorPicture } from '../../../src-worker/history/mixing.ts';
import { largest, linspace, smallest, thin } from '../../../src-worker/numerics/arrays.ts';
import { DEFAULT_MIXING } from '../../../src-worker/workspace/model-schema.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import type { Series } from '../../parts/charts/figure.ts';
import { Select } from '../../parts/controls/controls.tsx';
import { betaAt } from '../../shared/mixing/beta-at.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';
import type { FindingProps } from './Answer.tsx';

/** More dots than this only darken the cloud, and slow a drag. The CSV has them all. */
const MOST_DOTS = 1500;
/** A change that the fit gave less weight than this is drawn as an outlier. */
const OUTLIER_WEIGHT = 0.5;
/** Where the chosen tenor is not in the history. Desks watch it most. */
const USUAL_TENOR = '3M';

type Tenor = HistoryTenorReport & TenorPicture;

/** The tenor in focus, and the mixing in force if that is one number. */
function useFocus({ job, model }: FindingProps): { tenor?: Tenor; mixing?: number; picker: ReactNode } {
  const [wanted, setWanted] = useView('historyTenor');
  const mixing = useWorkspace().models?.[model]?.mixing ?? DEFAULT_MIXING;
  const { report, pictures = [] } = job.data ?? {};
  const tenors = report?.tenors.map((tenor, n) => ({ ...tenor, ...pictures[n] })) ?? [];
  const named = (name?: string): Tenor | undefined => tenors.find(({ label }) => label === name);
  const tenor = named(wanted) ?? named(USUAL_TENOR) ?? tenors.at(0);
  const options = tenors.map(({ label }) => [label, label] as const);
  return {
    tenor,
    mixing: typeof mixing === 'number' ? mixing : undefined,
    picker: tenor && <Select label="Tenor" value={tenor.label} options={options} onChange={setWanted} />,
  };
}

function changeSeries({ changes }: Tenor): Series[] {
  const points = (some: Tenor['changes']): Pick<Series, 'x' | 'y' | 'labels'> => ({
    x: some.map(({ spot }) => 100 * spot),
    y: some.map(({ reversal }) => 100 * reversal),
    labels: some.map(({ date = '' }) => date),
  });
  const usual = changes.filter(({ weight }) => weight >= OUTLIER_WEIGHT);
  const outliers = changes.filter(({ weight }) => weight < OUTLIER_WEIGHT);
  const series: Series[] = [
    {
      name: 'Changes',
      colour: 'bs',
      style: 'specks',
      unlisted: true,
      ...points(thin(usual, MOST_DOTS)),
      data: points(usual),
    },
    { name: 'Outliers', colour: 'bs', style: 'ring', ...points(outliers) },
  ];
  return series.filter(({ x }) => x.length);
}

export function ChangesAgainstSpot(props: FindingProps): ReactNode {
  const { job, model } = props;
  const { tenor, mixing, picker } = useFocus(props);
  const moves = tenor?.changes.map(({ spot }) => 100 * spot) ?? [];
  const ends = [smallest(moves), largest(moves)];
  const line = (name: string, beta: number, look: Partial<Series>): Series => ({
    name,
    x: ends,
    y: ends.map((move) => beta * move),
    ...look,
  });
  const seriesOf = ({ curve, riskReversalBeta }: Tenor): Series[] => [
    line('Mixing 0', betaAt(curve, 0), { colour: 'lv', dashed: true }),
    line('Mixing 1', betaAt(curve, 1), { colour: 'heston', dashed: true }),
    ...(mixing === undefined ? [] : [line(`${fixed(mixing, 2)}, in use`, betaAt(curve, mixing), { colour: model })]),
    line('Fitted', riskReversalBeta, { colour: 'market' }),
  ];
  return (
    <Chart
      id="the-risk-reversal-against-spot"
      title="The risk reversal against spot"
      note="Each dot is one change, scaled to today’s butterfly. Outliers count for less."
      tools={picker}
      jobs={[job]}
      figure={
        tenor && {
          kind: 'lines',
          x: { title: 'Change in spot (%)' },
          y: { title: `Change in ${tenor.label} 25Δ RR (vol points)` },
          series: [...changeSeries(tenor), ...seriesOf(tenor)],
          model: MODEL_INFO[model].name,
        }
      }
    />
  );
}

function curveSeries({ curve, riskReversalBeta, standardError }: Tenor, model: FindingProps['model']): Series[] {
  const level = (name: string, errors: number, look: Partial<Series>): Series => ({
    name,
    colour: 'market',
    x: [0, 1],
    y: [0, 1].map(() => riskReversalBeta + errors * standardError),
    ...look,
  });
  return [
    level('History less 2 standard errors', -2, { style: 'faint', unlisted: true }),
    level('History plus 2 standard errors', 2, { style: 'faint', unlisted: true, shaded: true }),
    level('History', 0, {}),
    { name: MODEL_INFO[model].name, colour: model, style: 'smooth', x: linspace(0, 1, curve.length), y: curve },
  ];
}

export function BetaAgainstMixing(props: FindingProps): ReactNode {
  const { job, model } = props;
  const { tenor, mixing } = useFocus(props);
  return (
    <Chart
      id="the-beta-against-mixing"
      title="The beta against mixing"
      note="The mixing is where the two meet. The band is two standard errors."
      jobs={[job]}
      figure={
        tenor && {
          kind: 'lines',
          x: { title: 'Mixing' },
          y: { title: `${tenor.label} beta (vol points for 1% of spot)` },
          series: curveSeries(tenor, model),
          rules: mixing === undefined ? [] : [{ at: mixing, text: 'in use' }],
          model: MODEL_INFO[model].name,
        }
      }
    />
  );
}
