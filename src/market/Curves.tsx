import type { ReactNode } from 'react';
import type { When } from '../../src-worker/format/when.ts';
import type { CurvePoint } from '../../src-worker/reports/market-summary.ts';
import { forwardPoints } from '../../src-worker/workspace/conventions.ts';
import type { CurveSpec, MarketSpec } from '../../src-worker/workspace/market-schema.ts';
import { Field, report } from '../parts/controls/Field.tsx';
import { Fold } from '../parts/controls/Panel.tsx';
import { Select } from '../parts/controls/controls.tsx';
import { Grid } from '../parts/grid/Grid.tsx';
import { keyColumn, listAt, type Column, type GridModel } from '../parts/grid/model.ts';
import { nextWhen } from '../shared/next-when.ts';
import { currencyNames, levelDigits } from '../shared/use-expiry.tsx';
import { useMarket } from '../state/jobs/use-job.ts';
import { useView } from '../state/view.ts';
import { setValue, useWorkspace } from '../state/workspace.ts';
import { counted, plain, significant } from '../text/format.ts';
import { useMarks } from './quotes/Quotes.tsx';

type Side = 'domestic' | 'foreign';
type Form = 'flat' | 'rate' | 'discount' | 'forward' | 'points';
type Point = { at: When } & Partial<Record<'rate' | 'discount' | 'forward', number>>;

const FORMS = [
  ['flat', 'One flat rate'],
  ['rate', 'Zero rates'],
  ['discount', 'Discount factors'],
  ['forward', 'Outright forwards'],
  ['points', 'Forward points'],
] as const;

const zeroRate = (point: CurvePoint, side: Side): number =>
  Number(plain(point.time > 0 ? -Math.log(point[side]) / point.time : 0));

/** The market with one curve written in another form, at the same points. */
function rewritten(market: MarketSpec, side: Side, form: Form, points: CurvePoint[]): MarketSpec {
  const later = points.filter(({ time }) => time > 0);
  if (form === 'forward' || form === 'points')
    return {
      ...market,
      foreign: undefined,
      forwards: later.map(({ at, forward }) => ({ at, forward: Number(plain(forward)) })),
    };
  const curve: CurveSpec =
    form === 'flat'
      ? zeroRate(later[later.length - 1], side)
      : later.map((point) =>
          form === 'rate'
            ? { at: point.at, rate: zeroRate(point, side) }
            : { at: point.at, discount: Number(plain(point[side])) },
        );
  return { ...market, [side]: curve, ...(side === 'foreign' && { forwards: undefined }) };
}

function curveModel(
  market: MarketSpec,
  side: Side,
  form: Exclude<Form, 'flat'>,
  name: string,
  points: CurvePoint[],
): GridModel<Point> {
  const path = ['market', form === 'forward' || form === 'points' ? 'forwards' : side];
  const [pip] = forwardPoints(market);
  const replacing =
    (key: string): Column<Point>['set'] =>
    (row, value) => ({ at: row.at, [key]: value });
  const value: Record<typeof form, Column<Point>> = {
    rate: keyColumn(path, 'rate', 'Rate %, continuous', {
      scale: 100,
      digits: 4,
      set: replacing('rate'),
      placeholder: (_, i) => points.at(i) && zeroRate(points[i], side),
    }),
    discount: keyColumn(path, 'discount', 'Discount factor', {
      digits: 8,
      set: replacing('discount'),
      placeholder: (_, i) => points.at(i)?.[side],
    }),
    forward: keyColumn(path, 'forward', 'Outright', { digits: levelDigits(market.spot) + 2 }),
    points: keyColumn(path, 'forward', `Points of ${pip}`, {
      digits: 2,
      get: ({ forward }) => forward && Number(((forward - market.spot) / pip).toFixed(8)),
      set: (row, typed) => ({
        ...row,
        forward: typeof typed === 'number' ? Number(plain(market.spot + typed * pip)) : undefined,
      }),
    }),
  };
  const first = path[1] === 'forwards' ? { forward: market.spot } : { rate: 0 };
  return {
    ...listAt(path),
    label: name,
    least: 1,
    columns: [keyColumn(path, 'at', 'To', { kind: 'when' }), value[form]],
    newRow: (rows) => ({ ...(rows.at(-1) ?? first), at: nextWhen(rows.at(-1)?.at) }),
  };
}

function formOf(spec: CurveSpec): Form {
  if (typeof spec === 'number') return 'flat';
  return spec[0].discount === undefined ? 'rate' : 'discount';
}

function Curve({ side, name }: { side: Side; name: string }): ReactNode {
  const { market } = useWorkspace();
  const { data, stale } = useMarket();
  const marks = useMarks();
  const [forwardForm, setForwardForm] = useView('forwardForm');
  const spec = market[side] ?? 0;

  const form: Form = side === 'foreign' && market.forwards ? forwardForm : formOf(spec);
  const points = data?.curves[side] ?? [];
  const convert = (next: Form): void => {
    if (next === 'points' || next === 'forward') setForwardForm(next);
    if (market.forwards && side === 'foreign' && (next === 'points' || next === 'forward')) return;
    report(
      stale
        ? 'Mend the market before changing the form of a curve.'
        : setValue(['market'], rewritten(market, side, next, points)),
    );
  };
  return (
    <>
      <div className="fields">
        <Select<Form>
          label={name}
          value={form}
          options={FORMS.slice(0, side === 'foreign' ? 5 : 3)}
          onChange={convert}
        />
        {form === 'flat' && (
          <Field label={`${name}, flat`} unit="%" scale={100} path={['market', side]} placeholder="0" />
        )}
      </div>
      {form !== 'flat' && <Grid model={curveModel(market, side, form, name, points)} marks={marks} />}
    </>
  );
}

const DIVIDENDS = ['market', 'dividends'];

const dividendModel: GridModel<{ at: When; cash?: number }> = {
  ...listAt(DIVIDENDS),
  label: 'Dividends',
  columns: [
    keyColumn(DIVIDENDS, 'at', 'Ex-date', { kind: 'when' }),
    keyColumn(DIVIDENDS, 'cash', 'Cash'),
    keyColumn(DIVIDENDS, 'proportion', 'Or % of spot', { scale: 100 }),
    keyColumn(DIVIDENDS, 'paid', 'Paid', { kind: 'when' }),
  ],
  newRow: (rows) => ({ at: nextWhen(rows.at(-1)?.at), cash: rows.at(-1)?.cash ?? 0 }),
};

const describe = (curve: CurveSpec | undefined = 0): string =>
  typeof curve === 'number' ? `${significant(100 * curve, 3)}%` : counted(curve.length, 'point');

export default function Curves(): ReactNode {
  const { market } = useWorkspace();
  const marks = useMarks();
  const isEquity = market.assetClass === 'equity';
  const names = currencyNames(market);
  const [domestic, foreign] = isEquity
    ? ['Interest rate', 'Dividend yield']
    : [`${names.domestic} curve`, `${names.foreign} curve`];
  const summary = `${domestic}: ${describe(market.domestic)}. ${market.forwards ? counted(market.forwards.length, 'forward') : `${foreign}: ${describe(market.foreign)}`}.`;
  return (
    <Fold
      title="Curves"
      summary={summary + (market.dividends ? ` ${counted(market.dividends.length, 'dividend')}.` : '')}
    >
      <Curve side="domestic" name={domestic} />
      <Curve side="foreign" name={foreign} />
      {(isEquity || market.dividends) && <Grid model={dividendModel} marks={marks} />}
    </Fold>
  );
}
