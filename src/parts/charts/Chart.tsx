import type { ReactNode } from 'react';
import { downloadCsv, fileName } from '../../state/export.ts';
import { useIsDark } from '../../state/theme.ts';
import { currentWorkspace } from '../../state/workspace.ts';
import { plain, withThousands } from '../../text/format.ts';
import { Exports, WhenCurrent, type Export } from '../controls/Exports.tsx';
import { Panel, type PanelProps } from '../controls/Panel.tsx';
import { Drawing } from './Drawing.tsx';
import { figureRows } from './figure-rows.ts';
import { omissionOf, type Figure, type Sheet } from './figure.ts';
import { boxOf } from './scene/box.ts';
import { hasWebGl, resetCamera, useIsTurned } from './solid.ts';
import { toPicture } from './plotly/to-plotly.ts';
import { useSteadyAxes } from './moving/use-steady-axes.ts';
import './charts.css';

interface Props extends PanelProps {
  figure?: Figure | false;
  /** In pixels, or all that its panel has. */
  height?: number | 'all';
  /** Shown while there is no figure and nothing is running. */
  empty?: string;
  /** The share of a sheet's rows that has appeared so far. */
  grown?: number;
}

const isBlank = (figure: Figure): boolean =>
  figure.kind === 'lines' ? figure.series.every(({ x }) => !x.length) : figure.zs.length < 1;

/** A surface falls back to a heat map where WebGL is missing. */
function drawable(figure: Props['figure']): Figure | undefined {
  if (!figure || isBlank(figure)) return undefined;
  return figure.kind === 'surface' && (figure.zs.length < 2 || !hasWebGl()) ? { ...figure, kind: 'heat' } : figure;
}

function firstRows(sheet: Sheet, share: number): Sheet {
  const latest = sheet.ys[Math.max(1, Math.floor(share * sheet.ys.length))] ?? Infinity;
  return {
    ...sheet,
    zs: sheet.zs.map((row, r) => (sheet.ys[r] > latest ? row.map(() => null) : row)),
    dots: sheet.dots?.filter(({ y }) => y <= latest),
    marks: undefined,
  };
}

function marketLine(): string {
  const { title, market } = currentWorkspace();
  const facts = [
    title,
    `${market.underlying} at ${withThousands(plain(market.spot))}`,
    market.valuationDate,
    market.valuationTime,
  ];
  return facts.filter(Boolean).join(' · ');
}

function ChartExports({ title, note, jobs, figure }: PanelProps & { figure: Figure }): ReactNode {
  const dark = useIsDark();
  const savePng = async (current: Figure): Promise<void> => {
    const subtitle = typeof note === 'string' ? `${marketLine()}. ${note}` : marketLine();
    const box = current.kind === 'surface' ? boxOf(current) : undefined;
    const { savePicture } = await import('./plotly/Plot.tsx');
    savePicture({ ...toPicture(current, dark, { title, subtitle }), box }, fileName(title));
  };
  const kinds: Export<Figure>[] = [
    { text: 'PNG', label: `PNG of ${title}`, save: (current) => void savePng(current) },
    { text: 'CSV', label: `CSV of ${title}`, save: (current) => downloadCsv(title, figureRows(current)) },
  ];
  return (
    <Exports kinds={kinds} gather={(finish) => <WhenCurrent jobs={jobs} contents={() => figure} finish={finish} />} />
  );
}

function ResetView({ title }: { title: string }): ReactNode {
  return (
    useIsTurned() && (
      <div className="reset-view">
        <button type="button" aria-label={`Reset view of ${title}`} onClick={resetCamera}>
          Reset view
        </button>
      </div>
    )
  );
}

function noteWith(note: ReactNode, omission: string | undefined): ReactNode {
  if (!omission || !note) return omission ?? note;
  return typeof note === 'string' ? `${note} ${omission}` : [note, ` ${omission}`];
}

/** A figure in a panel. */
export function Chart({
  figure: given,
  height = 290,
  empty = 'Nothing to draw yet.',
  grown = 1,
  tools,
  children,
  ...panel
}: Props): ReactNode {
  const figure = useSteadyAxes(drawable(given));
  const { jobs = [], title } = panel;
  const note = noteWith(panel.note, figure && omissionOf(figure));
  const running = jobs.some((job) => job.running);
  const isGrowing = figure && figure.kind !== 'lines' && grown < 1;
  const isSolid = figure?.kind === 'surface';
  // A box cannot fill a frame that is much taller than it is wide.
  const size = isSolid ? { width: '100%', aspectRatio: 1.15, maxHeight: height } : { height };
  return (
    <Panel
      {...panel}
      note={note}
      tools={
        <>
          {tools}
          {figure && <ChartExports {...panel} note={note} figure={figure} />}
        </>
      }
    >
      {isSolid && <ResetView title={title} />}
      <div
        className={isSolid ? 'chart solid' : 'chart'}
        style={height === 'all' ? undefined : size}
        role="img"
        aria-label={`Chart: ${title}`}
      >
        {figure ? (
          <Drawing
            figure={isGrowing ? firstRows(figure, grown) : figure}
            isMoving={isGrowing || jobs.some((job) => job.isPreview)}
            isFilling={running}
          />
        ) : (
          <p className="placeholder">{running ? 'Working…' : jobs.every(({ fault }) => !fault) && empty}</p>
        )}
      </div>
      {children}
    </Panel>
  );
}
