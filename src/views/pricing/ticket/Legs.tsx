import { useState, type ReactNode } from 'react';
import { whenLabel, type When } from '../../../../src-worker/format/when.ts';
import { legsOf, productOf, type TradeOf } from '../../../../src-worker/products/registry.ts';
import type { Leg } from '../../../../src-worker/products/structure.ts';
import { valueAt, withValueAt } from '../../../../src-worker/workspace/parse.ts';
import { Field, report } from '../../../parts/controls/Field.tsx';
import { ActionMenu } from '../../../parts/controls/Menu.tsx';
import { Toggle } from '../../../parts/controls/controls.tsx';
import { useExpiry } from '../../../shared/use-expiry.tsx';
import { setValue, useWorkspace } from '../../../state/workspace.ts';
import { LEG_TEMPLATES, strikingAround } from '../templates.ts';
import type { At } from './FixingFields.tsx';
import { TermFields } from './TermFields.tsx';
import { levelGroups } from './level-groups.ts';

/** A structure's legs. Those that share a strike or a barrier keep sharing it, unless the user says otherwise. */
export function Legs({
  trade,
  at,
  strikes,
}: {
  trade: TradeOf<'structure'>;
  at: At;
  strikes?: (number | undefined)[];
}): ReactNode {
  const { spot } = useWorkspace().market;
  const { expiry } = useExpiry();
  const [areLinked, setLinked] = useState(true);
  const { legs } = trade;
  const storeLevel = (n: number, key: string, value: When | undefined): string | undefined => {
    const before = valueAt(legs[n], [key]);
    const moves = (leg: Leg): boolean =>
      leg === legs[n] || (areLinked && before !== undefined && valueAt(leg, [key]) === before);
    return setValue(
      at('legs'),
      legs.map((leg) => (moves(leg) ? withValueAt(leg, [key], value) : leg)),
    );
  };
  const add = (name: string): void =>
    report(
      expiry
        ? setValue(at('legs'), [...legs, LEG_TEMPLATES[name](strikingAround(spot, expiry))])
        : 'Mend the market first.',
    );
  const sharesLevels = levelGroups(trade).some(({ paths }) => paths.length > 1);
  return (
    <>
      {legsOf(trade).map((leg, n) => {
        const inLeg: At = (...keys) => at('legs', n, ...keys);
        return (
          <fieldset key={`${n} ${leg.type}`} className="leg">
            <legend>
              Leg {n + 1}: {productOf(leg).shorthand(leg)}{' '}
              <button
                type="button"
                className="quiet"
                disabled={legs.length < 2}
                aria-label={`Remove leg ${n + 1}`}
                onClick={() => report(setValue(inLeg(), undefined))}
              >
                Remove
              </button>
            </legend>
            <div className="fields">
              <Field label="Size" unit="− to sell" path={inLeg('notional')} placeholder="1" />
              <Field label="Own expiry" kind="when" path={inLeg('expiry')} placeholder={whenLabel(trade.expiry)} />
              <TermFields
                trade={leg}
                at={inLeg}
                strike={strikes?.[n]}
                storeLevel={(key, value) => storeLevel(n, key, value)}
              />
            </div>
          </fieldset>
        );
      })}
      <div className="toolbar">
        <ActionMenu
          label="Add a leg"
          options={Object.keys(LEG_TEMPLATES).map((name) => [name, name] as const)}
          onChoose={add}
        />
        {sharesLevels && <Toggle label="Equal levels move together" checked={areLinked} onChange={setLinked} />}
      </div>
    </>
  );
}
