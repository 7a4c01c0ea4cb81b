// Each member's price as a dot on one axis, in a row for what was varied.
import type { ReactNode } from 'react';
import { groupBy, largest, smallest } from '../../../src-worker/numerics/arrays.ts';
import type { Range, RangeMember } from '../../../src-worker/range/span.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import type { CaptionPlace, Lines, Series } from '../../parts/charts/figure.ts';
import type { PremiumUnit } from '../../shared/prices/premium.ts';
import { bandSeries } from '../../shared/range/use-band.ts';
import { FAMILY } from '../../shared/range/use-range.ts';
import type { Job } from '../../state/jobs/use-job.ts';
import { isFixedByVanillas, statusOf } from './status.ts';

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

/** A caption's width on a phone, as a share of the axis. */
const CAPTION_WIDTH = 0.09;
/** Where the models agree, the axis reaches this share of the price to either side, so that their rounding is no spread. */
const LEAST_REACH = 0.05;

const isDrawn = ({ pv, leftOut }: RangeMember): boolean => pv !== undefined && leftOut !== 'vanillas';

/** Away from any dot of its row that is within `near` of it. */
function captionPlace(member: RangeMember, members: RangeMember[], near: number): CaptionPlace {
  const gaps = members
    .filter((other) => other !== member && other.group === member.group)
    .map(({ pv = 0 }) => pv - (member.pv ?? 0));
  const isCrowded = (side: number): boolean => gaps.some((gap) => side * gap >= 0 && side * gap <= near);
  if (isCrowded(-1)) return isCrowded(1) ? 'bottom center' : 'top right';
  return isCrowded(1) ? 'top left' : 'top center';
}

/** Without `width`, the axis's as a present value, the dots have no captions. */
function dotsOf(priced: RangeMember[], scale: number, width?: number): Series[] {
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
    captions: some.map((member) => (width === undefined ? '' : captionOf(member))),
    captionPlaces: some.map((member) => captionPlace(member, priced, CAPTION_WIDTH * (width ?? 0))),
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

function noteOn({ members }: Range, isFixed: boolean): string {
  const keys = [
    isFixed ? 'A dot is a model.' : 'A dot is a model, and its figure is its mixing, or its mean reversion κ.',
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
  const isFixed = isComplete && isFixedByVanillas(range);
  const priced = members.filter(isDrawn);
  const pvs = [...priced, ...marks].flatMap(({ pv }) => pv ?? []);
  const least = smallest(pvs);
  const most = largest(pvs);
  const reach = isFixed ? Math.max(LEAST_REACH * Math.abs(most), most - least) : 0;
  const figure: Lines = {
    kind: 'lines',
    x: { title, isMeasured: true, range: reach ? [scale * (least - reach), scale * (most + reach)] : undefined },
    y: { title: '', range: HEIGHTS, ticks: GROUPS.map((group) => ({ at: heightOf(group), text: group })) },
    rules: marks.flatMap(({ pv, text }) => (pv === undefined ? [] : [{ at: scale * pv, text }])),
    series: [
      ...(band ? bandSeries([scale * low, scale * high], band, false) : []),
      ...dotsOf(priced, scale, isFixed ? undefined : most - least),
    ],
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
      note={noteOn(range, isFixed)}
      jobs={jobs}
      fillsIn
      height={340}
      wide
      empty={isComplete ? 'No model can price it.' : 'The models are priced when you let go.'}
      figure={members.some(({ pv }) => pv !== undefined) && figure}
    />
  );
}
