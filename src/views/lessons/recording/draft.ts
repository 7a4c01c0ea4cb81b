// The lesson that is being recorded. It outlasts a reload, where the browser allows.
import { create } from 'zustand';
import { DEFAULT_MIXING } from '../../../../src-worker/workspace/model-schema.ts';
import { notify } from '../../../state/notices.ts';
import { PRESETS, type PresetId } from '../../../state/presets/index.ts';
import { useViewStore } from '../../../state/view.ts';
import { wholeWorkspace } from '../../../state/workspace.ts';
import { parseLesson, type Control, type Lesson, type Step } from '../format.ts';

const KEY = 'smilebench-lesson-draft';

export const BLANK: Lesson = { format: 1, title: 'My lesson', summary: 'Recorded in the workbench.', steps: [] };

function keptDraft(): Lesson {
  try {
    return parseLesson(localStorage.getItem(KEY) ?? '');
  } catch {
    return BLANK;
  }
}

export const useDraft = create<Lesson>(keptDraft);

/** Gives the reason if that would be no lesson. */
export function reviseDraft(change: Partial<Lesson>): string | undefined {
  const draft = { ...useDraft.getState(), ...change };
  try {
    if (draft.steps.length) parseLesson(draft);
  } catch (error) {
    return (error as Error).message;
  }
  useDraft.setState(draft, true);
  try {
    localStorage.setItem(KEY, JSON.stringify(draft));
  } catch {
    notify('This browser is not keeping the lesson. Save it as a file before you leave.', 'error');
  }
  return undefined;
}

/** What is on screen, as a step's settings. */
export function presentStage(): Pick<Step, 'preset' | 'workspace' | 'view'> {
  const workspace = wholeWorkspace();
  const preset = (Object.keys(PRESETS) as PresetId[]).find((id) => PRESETS[id] === workspace);
  const view = JSON.parse(JSON.stringify(useViewStore.getState())) as Step['view'];
  return { ...(preset ? { preset } : { workspace }), view };
}

/** The controls that a recorded step may hand over, each with whatever it needs set. */
export function controlsOnOffer(expiry?: { label: string; row: number }): Pick<Step, 'control' | 'set'>[] {
  const { market, models } = wholeWorkspace();
  const mixing = typeof models?.slv?.mixing === 'number' ? models.slv.mixing : DEFAULT_MIXING;
  const row = expiry && market.quotes[expiry.row];
  const quote = (key: 'atm' | 'rr25' | 'bf25', name: string, reach: number): Control[] => {
    const value = row?.[key];
    if (value === undefined || !row?.atm) return [];
    const around = { min: value - reach * row.atm, max: value + reach * row.atm, step: (reach * row.atm) / 20 };
    return [
      {
        label: `${expiry?.label} ${name}`,
        path: `market.quotes.${expiry?.row}.${key}`,
        ...around,
        scale: 100,
        unit: '%',
      },
    ];
  };
  const quotes = [...quote('atm', 'ATM', 0.15), ...quote('rr25', '25 RR', 0.08), ...quote('bf25', '25 BF', 0.02)];
  return [
    {
      control: { label: 'Mixing', path: 'models.slv.mixing', min: 0, max: 1, step: 0.01 },
      set: { 'models.slv.mixing': mixing },
    },
    ...quotes.map((control) => ({ control })),
  ];
}
