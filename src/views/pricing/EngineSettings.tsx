import type { ReactNode } from 'react';
import { resolveSettings } from '../../../src-worker/workspace/settings.ts';
import { setValue, useWorkspace } from '../../state/workspace.ts';
import { ChoiceField, Field, ToggleField } from '../../parts/controls/Field.tsx';
import { fixed } from '../../text/format.ts';
import { Fold } from '../../parts/controls/Panel.tsx';

export function EngineSettings(): ReactNode {
  const given = useWorkspace().settings;
  const { pde, lattice, mc } = resolveSettings(given);
  const number = (group: string, values: object, key: string, label: string, unit?: string): ReactNode => (
    <Field
      label={label}
      unit={unit}
      path={['settings', group, key]}
      placeholder={String((values as Record<string, number>)[key])}
    />
  );
  return (
    <Fold
      title="Engine settings"
      summary={`The ${pde.preset} grid, and ${mc.tolerance ? 'up to ' : ''}${fixed(mc.paths, 0)} ${mc.generator === 'sobol' ? 'Sobol' : 'Mersenne Twister'} paths.`}
    >
      <h3>Finite differences (pde)</h3>
      <div className="fields">
        <ChoiceField
          label="Preset"
          path={['settings', 'pde', 'preset']}
          fallback="standard"
          options={[
            ['fast', 'Fast'],
            ['standard', 'Standard'],
            ['fine', 'Fine'],
          ]}
        />
        {number('pde', pde, 'spotNodes', 'Spot nodes')}
        {number('pde', pde, 'factorNodes', 'Vol nodes')}
        {number('pde', pde, 'rateNodes', 'Rate nodes')}
        {number('pde', pde, 'timeSteps', 'Time steps', 'at least')}
        {number('pde', pde, 'width', 'Width', 'deviations')}
        {number('pde', pde, 'rannacherSteps', 'Rannacher steps')}
        <ToggleField label="Smooth the payoff" path={['settings', 'pde', 'smoothing']} fallback />
        <ToggleField label="Extrapolate" path={['settings', 'pde', 'extrapolation']} fallback />
        <ChoiceField
          label="TARFs and accumulators"
          path={['settings', 'stripEngine']}
          options={[
            ['pde', 'By PDE'],
            ['mc', 'By Monte Carlo'],
          ]}
        />
      </div>
      <h3>Krasker’s lattice</h3>
      <div className="fields">
        {number('lattice', lattice, 'halfWidth', 'Half-grid points')}
        {number('lattice', lattice, 'stepDays', 'Longest step', 'days')}
      </div>
      <h3>Monte Carlo</h3>
      <div className="fields">
        {number('mc', mc, 'paths', 'Paths', mc.tolerance ? 'at most' : undefined)}
        <Field label="Tolerance" unit="bp" scale={1e4} path={['settings', 'mc', 'tolerance']} placeholder="none" />
        <ChoiceField
          label="Numbers"
          path={['settings', 'mc', 'generator']}
          options={[
            ['sobol', 'Sobol'],
            ['mersenne', 'Mersenne Twister'],
          ]}
        />
        {number('mc', mc, 'seed', 'Seed')}
        {number('mc', mc, 'dailySteps', 'Daily steps for', 'days')}
        <ToggleField label="Brownian bridge" path={['settings', 'mc', 'brownianBridge']} fallback />
        <ToggleField label="Antithetics" path={['settings', 'mc', 'antithetic']} fallback={false} />
        <ToggleField label="Match the forward" path={['settings', 'mc', 'forwardMatching']} fallback={false} />
        <ToggleField label="Barrier correction" path={['settings', 'mc', 'barrierCorrection']} fallback />
      </div>
      <button type="button" disabled={!given} onClick={() => setValue(['settings'], undefined)}>
        Use the defaults
      </button>
    </Fold>
  );
}
