// How the table was read, and the options that seldom need a change.
import type { ReactNode } from 'react';
import type { ImportOptions } from '../../../src-worker/import/options.ts';
import type { Column } from '../../../src-worker/import/reading.ts';
import type { QuoteRow } from '../../../src-worker/workspace/market-schema.ts';
import { whenLabel } from '../../../src-worker/format/when.ts';
import { type Options, Select } from '../../parts/controls/controls.tsx';
import { fixed } from '../../text/format.ts';
import { Table, type TableData } from '../../parts/controls/Table.tsx';
import { answer, CHOICES, type ChoiceOption } from './choices.ts';
import { type PendingImport, reviseImport } from './pending.ts';

export const USUAL_ORDER = ['ATM', '25RR', '25BF', '10RR', '10BF'];
const QUOTE_ROLES = [...USUAL_ORDER, '10P', '25P', '25C', '10C'];
const ROLES: Record<string, string[] | undefined> = {
  'an option chain': [
    'strike',
    'expiry',
    'type',
    'business days',
    'spot',
    'forward',
    'future',
    'rate',
    'dividend yield',
    'exercise',
    'underlying',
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
  'future',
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
    typeof value === 'number' ? `${fixed(100 * value, 3)}%` : String(value ?? '');
  return {
    head: ['Expiry', ...keys.map(roleName)],
    rows: rows.map((row, r) => [whenLabel(row.expiry), ...keys.map((key) => text(new Map(vols[r]).get(key)))]),
  };
}

function RoleSelect({
  column,
  layout,
  roles,
}: {
  column: Column;
  layout: string;
  roles: ImportOptions['roles'];
}): ReactNode {
  const { index, header, role } = column;
  const current = roles?.[index] ?? roleName(role);
  return (
    <select
      aria-label={`Role of ${header || `column ${index + 1}`}`}
      value={current}
      onChange={({ target }) => reviseImport({ roles: { ...roles, [index]: target.value } })}
    >
      {[...new Set([current, 'ignore', ...(ROLES[layout] ?? MATRIX_ROLES)])].map((name) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
}

export function ImportDetails({ pending: { proposal, answers } }: { pending: PendingImport }): ReactNode {
  const { columns, sheets, draft, layout } = proposal;
  const { options } = answers;
  const forLayout: ChoiceOption[] =
    layout === 'an option chain' ? ['exercise', 'premium', 'volsFrom'] : ['strangle', 'pointSize'];
  const shown: ChoiceOption[] = ['units', 'decimal', 'dateOrder', 'layout', ...forLayout];
  const withDefault = (choices: Options<string>): Options<string> => [['', 'As read'], ...choices];
  return (
    <>
      <div className="fields">
        {sheets.length > 1 && (
          <Select
            label="Sheet"
            value={options.allSheets ? '' : (proposal.sheet ?? '')}
            options={[...sheets.map((name) => [name, name] as const), ['', 'All, as one market']]}
            onChange={(sheet) =>
              reviseImport({ sheet: sheet || undefined, allSheets: !sheet, roles: undefined, layout: undefined })
            }
          />
        )}
        {[...(proposal.target === 'other' ? (['assetClass'] as const) : []), ...shown].map((option) => (
          <Select
            key={option}
            label={CHOICES[option].label}
            value={String(options[option] ?? '')}
            options={withDefault(CHOICES[option].choices)}
            onChange={(choice) => answer(option, choice)}
          />
        ))}
      </div>
      <div className="split">
        {columns.length > 0 && (
          <Table
            label="Columns"
            head={['Header', 'First value', 'Role']}
            rows={columns
              .slice(0, 60)
              .map((column) => [
                column.header.slice(0, 30) || '(none)',
                column.sample.slice(0, 20),
                { value: column.role, text: <RoleSelect column={column} layout={layout} roles={options.roles} /> },
              ])}
          />
        )}
        {draft && proposal.holds === 'vols' && <Table label="Quotes read" {...quotesRead(draft.quotes)} />}
      </div>
    </>
  );
}
