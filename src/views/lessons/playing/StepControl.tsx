import type { ReactNode } from 'react';
import { pathOf, valueAt } from '../../../../src-worker/workspace/parse.ts';
import { report } from '../../../parts/controls/Field.tsx';
import { LiveSlider } from '../../../parts/controls/LiveSlider.tsx';
import { Segmented } from '../../../parts/controls/controls.tsx';
import { useViewStore } from '../../../state/view.ts';
import { useWholeWorkspace } from '../../../state/workspace.ts';
import { fixed } from '../../../text/format.ts';
import type { Control } from '../format.ts';
import { changeStage } from './player.ts';

export function StepControl({ control }: { control: Control }): ReactNode {
  const view = useViewStore();
  const value = valueAt({ ...useWholeWorkspace(), view }, pathOf(control.path));
  const change = (next: unknown, gesture?: string): void => report(changeStage(control.path, next, gesture));
  if ('options' in control) {
    const chosen = String(control.options.findIndex(([choice]) => choice === value));
    return (
      <>
        <span className="note">{control.label}</span>
        <Segmented
          label={control.label}
          value={chosen}
          options={control.options.map(([, text], n) => [String(n), text] as const)}
          onChange={(n) => change(control.options[Number(n)][0])}
        />
      </>
    );
  }
  const { label, min, max, step, scale = 1, digits = 2, unit = '' } = control;
  return (
    <LiveSlider
      label={label}
      value={typeof value === 'number' ? value : min}
      min={min}
      max={max}
      step={step}
      text={(shown) => fixed(shown * scale, digits) + unit}
      onChange={change}
    />
  );
}
