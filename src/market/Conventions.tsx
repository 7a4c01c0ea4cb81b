import type { ReactNode } from 'react';
import { conventionsOf, currenciesOf, defaultConventions } from '../../src-worker/workspace/conventions.ts';
import type { Conventions as Resolved, MarketSpec } from '../../src-worker/workspace/market-schema.ts';
import { valueAt, withValueAt } from '../../src-worker/workspace/parse.ts';
import { whenLabel } from '../../src-worker/format/when.ts';
import { Grid } from '../parts/grid/Grid.tsx';
import { type GridModel, keyColumn, listAt } from '../parts/grid/model.ts';
import { setValue, useWorkspace } from '../state/workspace.ts';
import { Select } from '../parts/controls/controls.tsx';
import { ChoiceField, Field, report, ToggleField } from '../parts/controls/Field.tsx';
import { Fold } from '../parts/controls/Panel.tsx';
import { CutField } from '../shared/CutField.tsx';
import { changeAssetClass } from './changes/changing.ts';

const at = (key: keyof Resolved): string[] => ['market', 'conventions', key];

function inWords({ delta, premiumAdjusted, forwardDeltaAfter, atm, atmForwardAfter, strangle }: Resolved): string {
  const spotDelta =
    forwardDeltaAfter === null ? 'Spot delta' : `Spot delta to ${whenLabel(forwardDeltaAfter)}, then forward`;
  const deltas = delta === 'forward' ? 'Forward delta' : spotDelta;
  const centre =
    atm === 'forward'
      ? 'ATM at the forward'
      : `delta-neutral ATM${atmForwardAfter === null ? '' : ` to ${whenLabel(atmForwardAfter)}`}`;
  return `${deltas}; ${premiumAdjusted ? 'premium-adjusted' : 'not premium-adjusted'}; ${centre}; ${strangle} strangles.`;
}

function SwitchTenor({
  label,
  name,
  value,
}: {
  label: string;
  name: 'forwardDeltaAfter' | 'atmForwardAfter';
  value: Resolved['atmForwardAfter'];
}): ReactNode {
  return (
    <Field
      label={label}
      path={at(name)}
      kind="when"
      placeholder="never"
      shown={value === null ? '' : String(value)}
      store={(when) => setValue(at(name), when ?? null)}
    />
  );
}

export function Conventions(): ReactNode {
  const { market } = useWorkspace();
  const defaults = defaultConventions(market);
  const current = conventionsOf(market);
  return (
    <Fold title="Conventions" summary={inWords(current)}>
      <div className="fields">
        <Select<'fx' | 'equity'>
          label="Asset class"
          value={market.assetClass ?? 'fx'}
          onChange={(assetClass) => report(changeAssetClass(assetClass))}
          options={[
            ['fx', 'FX'],
            ['equity', 'Equity'],
          ]}
        />
        <ChoiceField
          label="Delta"
          term="delta"
          path={at('delta')}
          fallback={defaults.delta}
          options={[
            ['spot', 'Spot'],
            ['forward', 'Forward'],
          ]}
        />
        {current.delta === 'spot' && (
          <SwitchTenor label="Forward delta after" name="forwardDeltaAfter" value={current.forwardDeltaAfter} />
        )}
        <ChoiceField
          label="At the money"
          term="atmType"
          path={at('atm')}
          fallback={defaults.atm}
          options={[
            ['straddle', 'Delta-neutral'],
            ['forward', 'Forward'],
          ]}
        />
        {current.atm === 'straddle' && (
          <SwitchTenor label="ATM forward after" name="atmForwardAfter" value={current.atmForwardAfter} />
        )}
        <ChoiceField
          label="Butterflies"
          term="strangle"
          path={at('strangle')}
          options={[
            ['smile', 'Smile strangles'],
            ['market', 'Market strangles'],
          ]}
        />
        <Field label="Days a year" path={at('daysPerYear')} placeholder={String(defaults.daysPerYear)} />
        <Field label="Spot lag" unit="days" path={at('spotLag')} placeholder={String(defaults.spotLag)} />
        {(market.valuationDate ?? market.conventions?.cut) && <CutField path={at('cut')} usual={defaults.cut} />}
      </div>
      <div className="toolbar">
        <ToggleField
          label="Premium-adjusted"
          term="premiumAdjusted"
          path={at('premiumAdjusted')}
          fallback={defaults.premiumAdjusted}
        />
        <button
          type="button"
          className="quiet"
          disabled={!market.conventions}
          onClick={() => setValue(['market', 'conventions'], undefined)}
        >
          Use this pair’s defaults
        </button>
      </div>
    </Fold>
  );
}

interface Holiday {
  calendar: string;
  date: string;
}

const holidayModel = (market: MarketSpec): GridModel<Holiday> => ({
  id: 'holidays',
  label: 'Extra holidays',
  columns: [
    keyColumn([], 'calendar', 'Calendar', {
      kind: 'text',
      set: (row, value) => ({ ...row, calendar: String(value ?? '').toUpperCase() }),
    }),
    keyColumn([], 'date', 'Holiday', { kind: 'when' }),
  ],
  read: (workspace) =>
    Object.entries(workspace.market.holidays ?? {}).flatMap(([calendar, dates]) =>
      dates.map((date) => ({ calendar, date })),
    ),
  write(workspace, rows) {
    const lists = [...new Set(rows.map(({ calendar }) => calendar))].map((name) => [
      name,
      rows.filter(({ calendar }) => calendar === name).map(({ date }) => date),
    ]);
    return withValueAt(workspace, ['market', 'holidays'], lists.length ? Object.fromEntries(lists) : undefined);
  },
  newRow: (rows) =>
    rows.at(-1) ?? {
      calendar: currenciesOf(market)?.domestic ?? 'EXCHANGE',
      date: `${market.valuationDate?.slice(0, 4)}-12-31`,
    },
});

const EVENTS = ['market', 'weights', 'events'];

export function Calendar(): ReactNode {
  const { market } = useWorkspace();
  const { valuationDate, weights } = market;
  const events: GridModel<object> = {
    ...listAt(EVENTS),
    label: 'Event days',
    columns: [
      keyColumn(EVENTS, 'at', 'Event day', { kind: 'when' }),
      keyColumn(EVENTS, 'weight', 'Weight', { term: 'weights' }),
    ],
    newRow: (rows) => ({ at: valueAt(rows.at(-1), ['at']) ?? valuationDate, weight: 1 }),
  };
  const weighing = weights ? 'Days are weighted.' : 'Every day weighs the same.';
  return (
    <Fold title="Calendar" summary={valuationDate ? weighing : 'None: tenors are plain fractions of a year.'}>
      {!valuationDate && (
        <p className="note">
          Enter a valuation date above to roll tenors over weekends and holidays, and to weight days.
        </p>
      )}
      {(valuationDate ?? weights) && (
        <>
          <div className="fields">
            <Field label="Weekend weight" term="weights" path={['market', 'weights', 'weekend']} placeholder="1" />
            <Field label="Holiday weight" term="weights" path={['market', 'weights', 'holiday']} placeholder="1" />
          </div>
          <Grid model={events} />
          <p className="note">USD, EUR, GBP, JPY, CHF, CAD, AUD and NZD holidays are built in. Add others here.</p>
          <Grid model={holidayModel(market)} />
        </>
      )}
    </Fold>
  );
}
