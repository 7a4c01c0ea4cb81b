// Axis ranges that hold still under a moving hand, and grow only when the picture would leave them.
import { useState } from 'react';
import { largest, smallest } from '../../../../src-worker/numerics/arrays.ts';
import { isHolding } from '../../../state/drag/holding.ts';
import type { Axis, Figure } from '../figure.ts';
import { withLeastSpan, type Span } from '../least-span.ts';

type Spans = Partial<Record<'x' | 'y' | 'z', Span>>;

/** As shares of a span: the margin at rest, and the room that is made when a moving picture reaches an end. */
const MARGIN = { x: 0.02, y: 0.08, z: 0 };
const ROOM = { x: 0.08, y: 0.3, z: 0.15 };

/** A `measured` axis is one whose values were computed, and so hold rounding. */
function spanOf(values: unknown[], measured?: Axis): Span | undefined {
  const numbers = values.filter((value): value is number => Number.isFinite(value));
  const span: Span = [smallest(numbers), largest(numbers)];
  if (measured && numbers.length) return withLeastSpan(measured, span);
  return span[1] - span[0] > 1e-9 * Math.abs(span[1]) ? span : undefined;
}

const isFree = (axis: Axis): boolean => !axis.range && !axis.scale;

function spansOf(figure: Figure): Spans {
  if (figure.kind !== 'lines') {
    const { z, zs, centre, dots = [] } = figure;
    const values = [...zs.flat(), ...dots.map((dot) => dot.z)];
    const mirrored = centre === undefined ? [] : values.map((value) => (value === null ? null : 2 * centre - value));
    return { z: isFree(z) ? spanOf([...values, ...mirrored], z) : undefined };
  }
  const { x, y, series, rules = [] } = figure;
  const hasBars = series.some(({ style }) => style === 'bars');
  const heights = series.flatMap(({ y: values, errors }) =>
    errors ? values.flatMap((value, i) => (value === null ? [] : [value - errors[i], value + errors[i]])) : values,
  );
  return {
    x:
      isFree(x) && !hasBars
        ? spanOf([...series.flatMap((line) => line.x), ...rules.map(({ at }) => at)], x.isMeasured ? x : undefined)
        : undefined,
    y: isFree(y) ? spanOf(hasBars ? [0, ...heights] : heights, y) : undefined,
  };
}

function rangeFor(axis: keyof Spans, [low, high]: Span, held: Span | undefined, isCentred: boolean): Span {
  if (!held) return [low - MARGIN[axis] * (high - low), high + MARGIN[axis] * (high - low)];
  const room = ROOM[axis] * (high - low);
  if (isCentred && high > held[1]) return [low - room, high + room];
  return [low < held[0] ? low - room : held[0], high > held[1] ? high + room : held[1]];
}

export function useSteadyAxes(figure: Figure | undefined): Figure | undefined {
  const [known, setKnown] = useState({ subject: '', seen: '', ranges: {} as Spans });
  if (!figure) return undefined;
  const spans = spansOf(figure);
  const subject = figure.kind === 'lines' ? figure.y.title : figure.z.title;
  const seen = JSON.stringify([subject, spans]);
  let { ranges } = known;
  if (seen !== known.seen) {
    const held = isHolding() && subject === known.subject ? known.ranges : {};
    const isCentred = figure.kind !== 'lines' && figure.centre !== undefined;
    const axes = Object.keys(spans) as (keyof Spans)[];
    ranges = Object.fromEntries(
      axes.map((axis) => [axis, spans[axis] ? rangeFor(axis, spans[axis], held[axis], isCentred) : held[axis]]),
    );
    setKnown({ subject, seen, ranges });
  }
  const ranged = (axis: Axis, range?: Span): Axis => (range ? { ...axis, range } : axis);
  if (figure.kind !== 'lines') return { ...figure, z: ranged(figure.z, ranges.z) };
  return { ...figure, x: ranged(figure.x, ranges.x), y: ranged(figure.y, ranges.y) };
}
