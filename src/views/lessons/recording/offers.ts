// The controls that a recorded step may hand to the learner.
import { DEFAULT_MIXING } from '../../../../src-worker/workspace/model-schema.ts';
import { pathOf, valueAt } from '../../../../src-worker/workspace/parse.ts';
import { useViewStore, viewSchema, type View } from '../../../state/view.ts';
import { wholeWorkspace } from '../../../state/workspace.ts';
import { COURSE } from '../course.ts';
import type { Control, Step } from '../format.ts';

/** A slider, lengthened if need be to reach the value that it starts at. */
const reaching = (control: Control, value: unknown): Control =>
  'min' in control && typeof value === 'number'
    ? { ...control, min: Math.min(control.min, value), max: Math.max(control.max, value) }
    : control;

/** The course's controls on the view, each with its view. A choice of expiry is left out: it names one market's. */
const COURSE_CONTROLS = COURSE.flatMap(({ lesson }) =>
  lesson.steps.flatMap(({ control, view }) =>
    control?.path.startsWith('view.') && control.path !== 'view.expiry'
      ? { control, ofView: viewSchema.parse({ ...lesson.view, ...view }) }
      : [],
  ),
);

/** Those for the view on screen. */
function controlsOfView(): Control[] {
  const view = useViewStore.getState();
  const part = view.tab === 'methods' ? 'method' : 'dynamics';
  const byPath = new Map<string, Control>();
  for (const { control, ofView } of COURSE_CONTROLS)
    if (ofView.tab === view.tab && ofView[part] === view[part])
      byPath.set(control.path, reaching(control, valueAt({ view }, pathOf(control.path))));
  return [...byPath.values()];
}

/** The choices that a view holds for itself, so that a step cannot. */
function choicesOutsideView({ tab, risk, calibration, surface }: View): string | undefined {
  if (tab === 'validation') return 'a validation run';
  if (tab === 'pricing') return 'the filter and order of the trades';
  if (tab === 'surfaces' && surface === 'implied') return 'a vol that you have looked up';
  if (tab === 'calibration' && calibration === 'fit') return 'the place in a replay, or errors shown as prices';
  if (tab !== 'risk') return undefined;
  if (risk === 'hedging') return 'the back-test’s models, hedges and history';
  return risk === 'buckets' || risk === 'scenarios' ? 'the split of the refit' : undefined;
}

/** What a step that hands over this control will play otherwise than it is on screen. */
export function whatIsNotKept(control: string): string {
  const lost = choicesOutsideView(useViewStore.getState());
  const mixing = wholeWorkspace().models?.slv?.mixing ?? DEFAULT_MIXING;
  const isReplaced = control === 'Mixing' && typeof mixing !== 'number';
  const kept = `The step keeps the workspace, the view, the pin and the 3D camera${lost ? `, but not ${lost}` : ''}.`;
  const replaced = ` The slider takes the place of your fitted or stepped mixing and starts at ${DEFAULT_MIXING}, so prices will differ.`;
  return isReplaced ? kept + replaced : kept;
}

/** Each with whatever it needs set. */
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
    ...controlsOfView().map((control) => ({ control })),
    {
      control: { label: 'Mixing', path: 'models.slv.mixing', min: 0, max: 1, step: 0.01 },
      set: { 'models.slv.mixing': mixing },
    },
    ...quotes.map((control) => ({ control })),
  ];
}
