import type { ReactNode } from 'react';
import type { Column } from '../../src-worker/import/reading.ts';
import type { QuoteRow } from '../../src-worker/workspace/market-schema.ts';
import { whenLabel } from '../../src-worker/workspace/when.ts';
import { Labelled, Select } from '../ui/controls.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { fixed, plain } from '../ui/format.ts';
import { Table, type TableData } from '../ui/Table.tsx';
import { applyPreview, closeImport, describeQuotes, type PendingImport, reviseImport } from './importing.ts';

const USUAL_ORDER = ['ATM', '25RR', '25BF', '10RR', '10BF'];
const QUOTE_ROLES = [...USUAL_ORDER, '10P', '25P', '25C', '10C'];
const ROLES: Record<string, string[] | undefined> = {
  'an option chain': [
    'strike',
    'expiry',
    'type',
    'vol',
    'bid',
    'ask',
    'mid',
    ...['call', 'put'].flatMap((side) => ['bid', 'ask', 'mid', 'last', 'IV'].map((field) => `${side} ${field}`)),
  ],
  'one quote a line': ['mid', 'bid', 'ask', 'spread'],
};
const MATRIX_ROLES = [
  ...QUOTE_ROLES,
  ...[35, 15, 5].flatMap((delta) => ['RR', 'BF', 'P', 'C'].map((kind) => `${delta}${kind}`)),
  ...QUOTE_ROLES.flatMap((role) => [`${role} bid`, `${role} ask`, `${role} spread`]),
  'domestic rate',
  'foreign rate',
  'discount factor',
  'forward',
  'forward points',
];

const roleName = (role: string): string =>
  role
    .replace(/^(rr|bf)([\d.]+)/, (_, kind: string, delta: string) => delta + kind.toUpperCase())
    .replace(/^atm/, 'ATM');

function quotesRead(rows: QuoteRow[]): TableData {
  const vols = rows.map((row): [string, unknown][] =>
    row.strikes
      ? [
          ['Strikes', `${row.strikes.length}, from ${row.strikes[0]} to ${row.strikes.at(-1)}`],
          ['Lowest vol', Math.min(...(row.vols ?? []))],
          ['Highest vol', Math.max(...(row.vols ?? []))],
        ]
      : Object.entries(row.pillars ?? row).filter(([key]) => !['expiry', 'delivery', 'spreads'].includes(key)),
  );
  const keys = [...new Set(vols.flat().map(([key]) => key))];
  const text = (value: unknown): string =>
    typeof value === 'number' ? `${fixed(100 * value, 3)}%` : typeof value === 'string' ? value : '';
  return {
    head: ['Expiry', ...keys.map(roleName)],
    rows: rows.map((row, r) => [whenLabel(row.expiry), ...keys.map((key) => text(new Map(vols[r]).get(key)))]),
  };
}

function Entry({
  label,
  value,
  placeholder,
  onValue,
}: {
  label: string;
  value?: string;
  placeholder?: string;
  onValue(text?: string): void;
}): ReactNode {
  const send = ({ value: text }: HTMLInputElement): void =>
    void (text.trim() !== (value ?? '') && onValue(text.trim() || undefined));
  return (
    <Labelled label={label}>
      {(id) => (
        <input
          id={id}
          defaultValue={value}
          placeholder={placeholder}
          onBlur={({ target }) => send(target)}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && send(currentTarget)}
        />
      )}
    </Labelled>
  );
}

function Notes({ title, notes }: { title: string; notes: string[] }): ReactNode {
  return (
    notes.length > 0 && (
      <div>
        <h3>{title}</h3>
        <ul>
          {notes.map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      </div>
    )
  );
}

export default function ImportDialog({ pending }: { pending: PendingImport }): ReactNode {
  const { preview, options } = pending;
  const { workspace, problem, columns, sheets } = preview;
  const market = workspace?.market;
  const number = (key: 'spot' | 'domesticRate' | 'foreignRate', scale: number) => ({
    value: options[key] === undefined ? undefined : plain(scale * options[key]),
    onValue: (text?: string) =>
      reviseImport({ [key]: text === undefined ? undefined : Number(text.replace(',', '.').replace('%', '')) / scale }),
  });
  const choice = (key: 'units' | 'decimal' | 'dateOrder' | 'assetClass') => ({
    value: options[key] ?? '',
    onChange: (value: string) => reviseImport({ [key]: value || undefined }),
  });
  const roleSelect = ({ index, header, role }: Column): ReactNode => (
    <select
      aria-label={`Role of ${header || `column ${index + 1}`}`}
      value={options.roles?.[index] ?? roleName(role)}
      onChange={({ target }) => reviseImport({ roles: { ...options.roles, [index]: target.value } })}
    >
      {[
        ...new Set([options.roles?.[index] ?? roleName(role), 'ignore', ...(ROLES[preview.layout] ?? MATRIX_ROLES)]),
      ].map((name) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
  return (
    <Dialog
      title="Import preview"
      onClose={closeImport}
      actions={
        <button type="button" className="primary" disabled={!workspace} onClick={() => void applyPreview()}>
          Apply
        </button>
      }
    >
      {workspace ? (
        <p>
          Read {describeQuotes(workspace)}, as {preview.layout}.
        </p>
      ) : (
        <p className="message error" role="alert">
          {problem?.replace(/ \(--[^)]*\)/g, '')}
        </p>
      )}
      {!workspace && columns.length > 0 && columns.every(({ header }) => !header) && (
        <button
          type="button"
          onClick={() =>
            reviseImport({
              roles: Object.fromEntries(columns.map(({ index }, k) => [index, USUAL_ORDER[k] ?? 'ignore'])),
            })
          }
        >
          They are {USUAL_ORDER.slice(0, columns.length).join(', ')}
        </button>
      )}
      <div className="fields">
        <Entry
          label="Pair or name"
          value={options.underlying}
          placeholder={market?.underlying}
          onValue={(underlying) => reviseImport({ underlying })}
        />
        <Select
          label="Asset class"
          {...choice('assetClass')}
          options={[
            ['', market ? `As read: ${market.assetClass ?? 'FX'}` : 'As read'],
            ['fx', 'FX'],
            ['equity', 'Equity'],
          ]}
        />
        <Entry label="Spot" placeholder={market && String(market.spot)} {...number('spot', 1)} />
        <Entry
          label="Valuation date"
          value={options.date}
          placeholder={market?.valuationDate ?? 'YYYY-MM-DD'}
          onValue={(date) => reviseImport({ date })}
        />
        <Entry label="Domestic rate, %" {...number('domesticRate', 100)} />
        <Entry label="Foreign rate, %" {...number('foreignRate', 100)} />
        <Select
          label="Vols are in"
          {...choice('units')}
          options={[
            ['', preview.units && !options.units ? `As read: ${preview.units}` : 'As read'],
            ['percent', 'Percent (7.85)'],
            ['decimal', 'Decimals (0.0785)'],
          ]}
        />
        <Select
          label="Decimal mark"
          {...choice('decimal')}
          options={[
            ['', 'As read'],
            ['point', 'Point (7.85)'],
            ['comma', 'Comma (7,85)'],
          ]}
        />
        <Select
          label="Date order"
          {...choice('dateOrder')}
          options={[
            ['', 'As read'],
            ['dmy', 'Day first'],
            ['mdy', 'Month first'],
          ]}
        />
        {sheets.length > 1 && (
          <Select
            label="Sheet"
            value={preview.sheet ?? ''}
            options={sheets.map((name) => [name, name] as const)}
            onChange={(sheet) => reviseImport({ sheet, roles: undefined })}
          />
        )}
      </div>
      <Notes title="Assumed" notes={preview.assumed.map((note) => note.replace(/ \(--[^)]*\)/g, ''))} />
      <Notes title="Ignored" notes={preview.ignored} />
      <div className="split">
        {columns.length > 0 && (
          <div>
            <h3>Columns</h3>
            <Table
              label="Columns"
              head={['Header', 'First value', 'Role']}
              rows={columns
                .slice(0, 60)
                .map((column) => [
                  column.header.slice(0, 30) || '(none)',
                  column.sample.slice(0, 20),
                  { value: column.role, text: roleSelect(column) },
                ])}
            />
          </div>
        )}
        {market && (
          <div>
            <h3>Read</h3>
            <Table label="Quotes read" {...quotesRead(market.quotes)} />
          </div>
        )}
      </div>
    </Dialog>
  );
}
