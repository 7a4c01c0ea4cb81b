import { useRef, useState, type PointerEvent, type ReactNode } from 'react';
import type { ExpirySummary } from '../../../src-worker/reports/market-summary.ts';
import { beginDrag, dragTo, useDrag } from '../../state/drag/drag.ts';
import { useMarket } from '../../state/jobs/use-job.ts';
import { currentWorkspace, setValue, useWorkspace } from '../../state/workspace.ts';
import { fixed, significant } from '../../text/format.ts';
import { QUOTES, withPillarVol } from './quote-model.ts';
import { spacedOut, strikeScale, volRange } from './smile-layout.ts';

const WIDTH = 400;
const HEIGHT = 150;
const LEFT = 38;
const BOTTOM = 20;
/** Up to this many quotes are each named, with their vols. */
const FEW = 9;
/** A finger takes the nearest point within this many pixels: about a fingertip's width. */
const FINGER_REACH = 44;

/** The expiry as a drag has it, until the market that the drag left is worked out. */
function usePreviewOf(settled: ExpirySummary): ExpirySummary {
  const { draft, market, released } = useDrag();
  const workspace = useWorkspace();
  const { stale } = useMarket();
  const isPreviewed = draft !== undefined || (stale && released === workspace);
  return (isPreviewed && market?.expiries.find(({ row }) => row === settled.row)) || settled;
}

/** One expiry's smile, whose points can be dragged. It is plain SVG, so it answers before the charts have loaded. */
export default function SmileEditor({
  expiry: settled,
  onHold,
}: {
  expiry: ExpirySummary;
  onHold(held: boolean): void;
}): ReactNode {
  const expiry = usePreviewOf(settled);
  const svg = useRef<SVGSVGElement>(null);
  // While a point is held, it is drawn where the hand is, and the scale changes only to keep it in view.
  const [held, setHeld] = useState<{ label: string; vol: number; low: number; high: number }>();
  const { strikes, vols } = expiry.smile;
  const points = expiry.points.filter(({ strike }) => strike >= strikes[0] && strike <= strikes[strikes.length - 1]);
  const few = points.length <= FEW;
  const { low, high } = held ?? volRange(expiry);
  const share = strikeScale(expiry);
  const across = (strike: number): number => LEFT + (WIDTH - LEFT - 6) * share(strike);
  // A stale quote far off the smile sits on the edge, so that it does not flatten the rest.
  const up = (vol: number): number => (HEIGHT - BOTTOM) * Math.min(1, Math.max(0, (high - vol) / (high - low)));
  const named = few ? points : spacedOut(points, across, 52);
  const radius = few ? 5.5 : Math.min(2.5, Math.max(1.1, 120 / points.length));
  const tick = 10 ** Math.round(Math.log10(expiry.atmVol) - 4);
  const store = (label: string, vol: number, gesture: string): void => {
    const row = currentWorkspace().market.quotes[expiry.row];
    setValue(
      [...QUOTES, expiry.row],
      withPillarVol(row, label, Number((Math.round(vol / tick) * tick).toPrecision(10)), expiry),
      gesture,
    );
  };
  const grab = (event: PointerEvent, label: string, from: number): void => {
    const perPixel = ((high - low) * HEIGHT) / ((HEIGHT - BOTTOM) * (svg.current?.clientHeight ?? HEIGHT));
    const move = (rise: number, gesture: string): void => {
      const vol = Math.max(from / 10, from + rise * perPixel);
      setHeld({ label, vol, low: Math.min(low, vol), high: Math.max(high, vol) });
      dragTo(() => store(label, vol, gesture));
    };
    onHold(true);
    const done = (): void => {
      setHeld(undefined);
      onHold(false);
    };
    beginDrag(event, { move, done });
  };
  const grabNearest = (event: PointerEvent): void => {
    const box = event.currentTarget.getBoundingClientRect();
    const scale = box.width / WIDTH;
    const distances = points.map(({ strike, vol }) =>
      Math.hypot(box.left + scale * across(strike) - event.clientX, box.top + scale * up(vol) - event.clientY),
    );
    const least = Math.min(...distances);
    const nearest = points[distances.indexOf(least)];
    if (least <= FINGER_REACH) grab(event, nearest.label, nearest.vol);
  };
  return (
    <svg
      ref={svg}
      className={few ? 'smile-editor' : 'smile-editor dense'}
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="group"
      aria-label={`The ${expiry.label} smile`}
      onPointerDown={(event) => event.pointerType === 'touch' && grabNearest(event)}
    >
      {[0.15, 0.5, 0.85]
        .map((part) => low + part * (high - low))
        .map((vol, n) => (
          <g key={n}>
            <line x1={LEFT} x2={WIDTH} y1={up(vol)} y2={up(vol)} />
            <text x={LEFT - 4} y={up(vol) + 3} textAnchor="end">
              {significant(100 * vol, 3)}%
            </text>
          </g>
        ))}
      {points.map(({ label, strike, vol, spread = 0 }) => (
        <line
          key={label}
          className="spread"
          x1={across(strike)}
          x2={across(strike)}
          y1={up(vol - spread / 2)}
          y2={up(vol + spread / 2)}
          strokeWidth={1.4 * radius}
        />
      ))}
      <polyline points={strikes.map((strike, i) => `${across(strike)},${up(vols[i])}`).join(' ')} />
      {points.map((point) => {
        const { label, strike, vol: quoted, setAside } = point;
        const vol = held?.label === label ? held.vol : quoted;
        return (
          <g key={label}>
            {named.includes(point) && (
              <text x={across(strike)} y={HEIGHT - 5} textAnchor="middle">
                {label}
              </text>
            )}
            {(few || held?.label === label) && (
              <text className="value" x={across(strike)} y={up(vol) - 10} textAnchor="middle">
                {fixed(100 * vol, 2)}
              </text>
            )}
            <circle
              cx={across(strike)}
              cy={up(vol)}
              r={setAside ? Math.max(radius, 2.5) : radius}
              className={setAside ? 'aside' : undefined}
              tabIndex={few ? 0 : -1}
              role="slider"
              aria-label={`${expiry.label} ${label} vol${setAside ? ', set aside' : ''}`}
              aria-valuenow={Number((100 * vol).toFixed(3))}
              aria-valuemin={0}
              aria-valuemax={500}
              onPointerDown={(event) => event.pointerType !== 'touch' && grab(event, label, quoted)}
              onKeyDown={(event) => {
                const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
                if (!direction) return;
                event.preventDefault();
                store(label, quoted + 50 * direction * tick, `nudge ${expiry.label} ${label}`);
              }}
            />
          </g>
        );
      })}
    </svg>
  );
}
