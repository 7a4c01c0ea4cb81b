// Fitting the mixing to the exotic quotes once, and holding it, so that prices then move as their Greeks say.
import { useState, type ReactNode } from 'react';
import type { JobResult } from '../../../src-worker/jobs.ts';
import { digest, oncePer } from '../../../src-worker/numerics/caches.ts';
import type { MarketSpec } from '../../../src-worker/workspace/market-schema.ts';
import type { MixingKey, MixingSpec } from '../../../src-worker/workspace/model-schema.ts';
import { withValueAt } from '../../../src-worker/workspace/parse.ts';
import type { Workspace } from '../../../src-worker/workspace/schema.ts';
import { report } from '../../parts/controls/Field.tsx';
import { setValue, useWorkspace } from '../../state/workspace.ts';
import { useMixingKeys } from './Mixing.tsx';
import { RunOnce } from '../RunOnce.tsx';

type Way = 'fit' | 'fit-one';

const marketMark = oncePer((market: MarketSpec) => digest(JSON.stringify(market)));
const mixingMark = (mixing: MixingSpec): string => digest(JSON.stringify(mixing ?? null));

/** The workspace with the model's mixing, and any shift of its correlation, left to the fit. */
export function withMixingFree(workspace: Workspace, key: MixingKey, way: Way): Workspace {
  const settings = { ...workspace.models?.[key], mixing: way, correlationShift: undefined, fittedTo: undefined };
  return withValueAt(workspace, ['models', key], JSON.parse(JSON.stringify(settings)));
}

/** How the mixing in force was fitted, unless it has been set by hand since, and whether the market has moved. */
export function heldFit({ market, models }: Workspace, key: MixingKey): { way: Way; hasMoved: boolean } | undefined {
  const { mixing, fittedTo = '' } = models?.[key] ?? {};
  const [ofMixing, ofMarket] = fittedTo.split(' ');
  if (ofMixing !== mixingMark(mixing)) return undefined;
  return { way: typeof mixing === 'number' ? 'fit-one' : 'fit', hasMoved: ofMarket !== marketMark(market) };
}

export function FitMixing({
  model,
  way,
  primary,
  children,
}: {
  model: MixingKey;
  way: Way;
  primary?: boolean;
  children: ReactNode;
}): ReactNode {
  const workspace = useWorkspace();
  const [isFitting, setFitting] = useState(false);
  const keep = (found?: JobResult<'calibrate'>): void => {
    setFitting(false);
    if (!found) return;
    const { mixing } = found.parameters[model] ?? {};
    const fittedTo = `${mixingMark(mixing)} ${marketMark(workspace.market)}`;
    const shift = model === 'slv' && { correlationShift: found.mixingFit?.shift };
    report(setValue(['models', model], { ...workspace.models?.[model], mixing, fittedTo, ...shift }));
  };
  if (isFitting)
    return (
      <RunOnce
        name="calibrate"
        args={{ model }}
        workspace={withMixingFree(workspace, model, way)}
        doing="Fitting"
        onDone={keep}
      />
    );
  return (
    <button
      type="button"
      className={primary ? 'primary' : undefined}
      disabled={!workspace.market.exotics?.length}
      onClick={() => setFitting(true)}
    >
      {children}
    </button>
  );
}

/** Shown once the market has moved from the one that the mixing was fitted to. */
export function RefitOffer(): ReactNode {
  const workspace = useWorkspace();
  const [key] = useMixingKeys();
  const held = heldFit(workspace, key);
  return (
    held?.hasMoved &&
    !!workspace.market.exotics?.length && (
      <FitMixing model={key} way={held.way}>
        Refit the mixing
      </FitMixing>
    )
  );
}
