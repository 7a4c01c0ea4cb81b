// Each member's price as a dot on one axis, in a row for what was varied.
import type { ReactNode } from 'react';
import { groupBy } from '../../../src-worker/numerics/arrays.ts';
import type { Range, RangeMember } from '../../../src-worker/range/span.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import type { Lines, Series } from '../../parts/charts/figure.ts';
import type { PremiumUnit } from '../../shared/prices/premium.ts';
import { bandSeries } from '../../shared/range/use-band.ts';
import { FAMILY } from '../../shared/range/use-range.ts';
import type { Job } from '../../state/jobs/use-job.ts';
import { statusOf } from './status.ts';

const GROUPS = [...new Set(FAMILY.map(({ group }) => group))];
/** The first group is at the top. The margin above it holds the rules' labels. */
const heightOf = (group: string): number => GROUPS.length - GROUPS.indexOf(group);
const HEIGHTS: [number, number] = [0.5, GROUPS.length + 0.9];

/** What tells a member from the others of its row: its mixing, or whatever else varies along it. */
function captionOf({ name, group }: RangeMember): string {
  const row = FAMILY.filter((member) => member.group === group);
  const traits = row.find((member) => member.name === name)?.traits ?? {};
  const varied = Object.keys(traits).filter((trait) => row.some((member) => member.traits[trait] !== traits[trait]));
  return varied.map((trait) => traits[trait]).join(', ');
}

function dotsOf(members: RangeMember[], scale: number): Series[] {
  const priced = members.filter(({ pv, leftOut }) => pv !== undefined && leftOut !== 'vanillas');
  const styleOf = ({ kept, contradicted }: RangeMember): Series['style'] => {
    if (!kept) return 'ring';
    return contradicted ? 'cross' : 'dots';
  };
  return [...groupBy(priced, (member) => `${member.model} ${styleOf(member)}`).values()].map((some) => ({
    name: statusOf(some[0]),
    colour: some[0].model,
    style: styleOf(some[0]),
    unlisted: true,
    x: some.map(({ pv = 0 }) => scale * pv),
    y: some.map(({ group }) => heightOf(group)),
    labels: some.map(({ name }) => `(${name})`),
    captions: some.map(captionOf),
  }));
}

interface Props {
  range: Range;
  unit: PremiumUnit;
  /** Prices to set against the range, as present values. */
  marks: { pv?: number; text: string }[];
  isComplete: boolean;
  jobs: Job<unknown>[];
}

function noteOn({ members }: Range): string {
  const keys = [
    'A dot is a model, and its figure is its mixing or its mean reversion.',
    members.some(({ leftOut }) => leftOut === 'exotics') && 'Rings miss the exotic quotes.',
    members.some(({ kept, contradicted }) => kept && contradicted) && 'The history contradicts the crosses.',
  ];
  return keys.filter(Boolean).join(' ');
}

export function MemberDots({ range, unit: { scale, unit }, marks, isComplete, jobs }: Props): ReactNode {
  const { low, high, members } = range;
  const hasBand = isComplete && low !== undefined && high !== undefined;
  const band = hasBand && { low: [HEIGHTS[0], HEIGHTS[0]], high: [HEIGHTS[1], HEIGHTS[1]] };
  const title = `Price (${unit})`;
  const figure: Lines = {
    kind: 'lines',
    x: { title, isMeasured: true },
    y: { title: '', range: HEIGHTS, ticks: GROUPS.map((group) => ({ at: heightOf(group), text: group })) },
    rules: marks.flatMap(({ pv, text }) => (pv === undefined ? [] : [{ at: scale * pv, text }])),
    series: [...(band ? bandSeries([scale * low, scale * high], band, false) : []), ...dotsOf(members, scale)],
    table: [
      ['Model', 'Group', title, `± ${title}`, 'In the range'],
      ...members.map((member) => {
        const { name, group, pv, uncertainty } = member;
        return [name, group, pv && scale * pv, uncertainty && scale * uncertainty, statusOf(member)];
      }),
    ],
  };
  return (
    <Chart
      id="range-by-model"
      title="The price under each model"
      term="modelRange"
      note={noteOn(range)}
      jobs={jobs}
      fillsIn
      height={340}
      wide
      empty="No model can price it."
      figure={members.some(({ pv }) => pv !== undefined) && figure}
    />
  );
}
