// The page's stores under random runs of a user's actions, against a plain list of what each workspace should hold.
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { proposeImport } from '../../src-worker/import/proposal.ts';
import type { Workspace } from '../../src-worker/index.ts';
import { FLAT } from '../support/flat.ts';

const records = new Map<string, unknown>();
const memoryOf = (kept: Map<string, string>) => ({
  getItem: (key: string) => kept.get(key) ?? null,
  setItem: (key: string, value: string) => kept.set(key, value),
});
const tabMemory = new Map<string, string>();
const browserMemory = new Map<string, string>();
const MOCKED = ['idb-keyval', '../../src/state/jobs/pool.ts'];

beforeAll(() => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  vi.stubGlobal('sessionStorage', memoryOf(tabMemory));
  vi.stubGlobal('localStorage', memoryOf(browserMemory));
  vi.stubGlobal('navigator', {});
  vi.stubGlobal('addEventListener', () => undefined);
  vi.stubGlobal('history', { replaceState: () => undefined });
  vi.doMock(MOCKED[0], () => ({
    createStore: () => 'saves',
    get: async (id: string) => structuredClone(records.get(id)),
    del: async (id: string) => void records.delete(id),
    entries: async () => structuredClone([...records]),
    update: async (id: string, change: (old: unknown) => unknown) =>
      void records.set(id, structuredClone(change(records.get(id)))),
  }));
  const engine = { proposeImport, placeSamples: async () => [] };
  vi.doMock(MOCKED[1], () => ({ callEngine: (call: (given: typeof engine) => unknown) => call(engine) }));
});

afterAll(() => {
  for (const name of MOCKED) vi.doUnmock(name);
  vi.useRealTimers();
  vi.unstubAllGlobals();
  vi.resetModules();
});

/** The page as it starts, with nothing but what the browser has kept. */
async function load() {
  vi.resetModules();
  const page = {
    ...(await import('../../src/state/keeping/documents.ts')),
    ...(await import('../../src/state/keeping/autosave.ts')),
    ...(await import('../../src/state/keeping/files.ts')),
    ...(await import('../../src/state/keeping/link.ts')),
    ...(await import('../../src/state/keeping/open-link.ts')),
    ...(await import('../../src/state/keeping/saves.ts')),
    ...(await import('../../src/state/notices.ts')),
    ...(await import('../../src/state/presets/index.ts')),
    ...(await import('../../src/state/view.ts')),
    ...(await import('../../src/state/workspace.ts')),
    ...(await import('../../src/market/import/pending.ts')),
    ...(await import('../../src/market/import/importing.ts')),
  };
  await page.startAutosave();
  return page;
}

type Page = Awaited<ReturnType<typeof load>>;

/** All that the test tells workspaces apart by. */
interface Facts {
  title?: string;
  underlying: string;
  spot: number;
  atm?: number;
}

interface Work {
  now: Facts;
  past: Facts[];
  premium: string;
  isUsers: boolean;
}

const factsOf = ({ title, market: { underlying, spot, quotes } }: Workspace): Facts => ({
  title,
  underlying,
  spot,
  atm: quotes[0].atm,
});
const matrix = (atm: number, heading = ''): string =>
  `${heading}Tenor\tATM\t25RR\t25BF\n${['1M', '3M', '1Y'].map((tenor) => `${tenor}\t${atm}\t-0.5\t0.2`).join('\n')}\n`;

class Session {
  page!: Page;
  works: Work[] = [];
  open!: Work;
  private count = 0;

  async start(): Promise<void> {
    for (const store of [records, tabMemory, browserMemory]) store.clear();
    this.page = await load();
    this.open = { now: factsOf(this.page.wholeWorkspace()), past: [], premium: 'percent', isUsers: false };
    await this.pasteNamed();
  }

  /** A vol, in percent, that no earlier action has used. */
  private freshVol(): number {
    this.count += 1;
    return (1000 + this.count) / 100;
  }

  private edit(change: Partial<Facts>): void {
    Object.assign(this.open, {
      now: { ...this.open.now, ...change },
      past: [...this.open.past, this.open.now],
      isUsers: true,
    });
    if (!this.works.includes(this.open)) this.works.push(this.open);
  }

  private begin(now: Facts, isUsers = true): void {
    this.open = { now, past: [], premium: this.open.premium, isUsers };
    this.works.push(this.open);
  }

  private async answer(options: object, target?: 'same' | 'other'): Promise<void> {
    this.page.reviseImport(options, target);
    await this.page.applyPending();
  }

  private shared(): Workspace {
    const atm = decimal(this.freshVol());
    return { ...FLAT, title: `Shared ${this.count}`, market: { ...FLAT.market, quotes: [{ expiry: '1M', atm }] } };
  }

  typeVol(): void {
    const atm = decimal(this.freshVol());
    this.page.setValue(['market', 'quotes', 0, 'atm'], atm);
    this.edit({ atm });
  }

  rename(): void {
    const title = `Named ${this.freshVol()}`;
    this.page.setValue(['title'], title);
    this.edit({ title });
  }

  changeView(): void {
    this.open.premium = this.open.premium === 'pips' ? 'amount' : 'pips';
    this.page.setView({ premium: this.open.premium as 'pips' });
  }

  undo(): void {
    this.page.undo();
    this.open.now = this.open.past.pop() ?? this.open.now;
  }

  preset(): void {
    const preset = this.page.PRESETS['emerging-market'];
    this.page.openAsNew(preset);
    this.begin(factsOf(preset), false);
  }

  async link(): Promise<void> {
    const workspace = this.shared();
    vi.stubGlobal('location', {
      hash: `#${this.page.encodeLink({ workspace, view: this.page.viewSchema.parse({}) })}`,
    });
    await this.page.openLink();
    this.begin(factsOf(workspace));
    this.open.premium = 'percent';
  }

  async file(): Promise<void> {
    const workspace = this.shared();
    await this.page.beginImport(
      JSON.stringify(this.page.fileOf(workspace, this.page.viewSchema.parse({ premium: 'amount' }))),
    );
    this.begin(factsOf(workspace));
    this.open.premium = 'amount';
  }

  async pasteNamed(): Promise<void> {
    const vol = this.freshVol();
    const [underlying, spot] = this.open.now.underlying === 'USDJPY' ? ['GBPUSD', 1.3] : ['USDJPY', 150];
    await this.page.proposeQuotes(matrix(vol, `${underlying}\nSpot\t${spot}\n`));
    await this.answer({});
    this.begin({ title: undefined, underlying, spot, atm: decimal(vol) });
  }

  async pasteNewVols(): Promise<number> {
    const vol = this.freshVol();
    await this.page.proposeQuotes(matrix(vol));
    await this.answer({}, 'same');
    this.edit({ atm: decimal(vol), ...(/made up/.test(this.open.now.title ?? '') && { title: undefined }) });
    return vol;
  }

  /** Quotes unlike the open ones bring up the dialog, where the user gives a spot and nothing else. */
  async pasteWithFarSpot(): Promise<void> {
    const vol = Number((this.freshVol() + 30).toFixed(2));
    const spot = this.open.now.spot < 2 ? 150 : 1.085;
    await this.page.proposeQuotes(
      matrix(vol)
        .replaceAll('1M', `${this.count}D`)
        .replaceAll('3M', `${this.count + 20}W`),
    );
    await this.answer({ spot });
    this.begin({ title: undefined, underlying: spot < 2 ? 'EURUSD' : 'USDJPY', spot, atm: decimal(vol) });
  }

  async pasteAndReview(): Promise<void> {
    const vol = await this.pasteNewVols();
    this.page.latestNews()?.otherAction?.run();
    await this.answer({ underlying: 'AUDUSD', spot: 0.65 }, 'other');
    this.open.now = this.open.past.pop() ?? this.open.now;
    this.begin({ title: undefined, underlying: 'AUDUSD', spot: 0.65, atm: decimal(vol) });
  }

  private async another(): Promise<[Work, Awaited<ReturnType<Page['listDocuments']>>[number]] | undefined> {
    const others = this.works.filter(
      (work) => work.isUsers && work !== this.open && !/made up/.test(work.now.title ?? ''),
    );
    const work = others.at(this.count % Math.max(1, others.length));
    const stored = (await this.page.listDocuments()).find(
      ({ save }) => save && factsOf(save.workspace).atm === work?.now.atm,
    );
    return work && stored && [work, stored];
  }

  async openAnother(): Promise<void> {
    const [work, stored] = (await this.another()) ?? [];
    if (!work || !stored) return;
    this.page.openSaved(stored);
    this.open = work;
  }

  async deleteAnother(): Promise<void> {
    const [work, stored] = (await this.another()) ?? [];
    if (!work || !stored) return;
    await this.page.deleteDocument(stored.id);
    this.works = this.works.filter((other) => other !== work);
  }

  async deleteAndUndo(): Promise<void> {
    const [work, stored] = (await this.another()) ?? [];
    if (!work || !stored) return;
    await this.page.deleteDocument(stored.id);
    await this.page.restoreSave(stored);
    work.past = [];
  }

  async reload(): Promise<void> {
    this.page = await load();
    for (const work of this.works) work.past = [];
  }

  async restart(): Promise<void> {
    tabMemory.clear();
    await this.reload();
  }

  async check(): Promise<void> {
    const { page, open } = this;
    await vi.advanceTimersByTimeAsync(1000);
    await page.allSaved();
    expect(page.useNotices.getState().notices.filter(({ tone }) => tone === 'error')).toEqual([]);
    expect([factsOf(page.wholeWorkspace()), page.useViewStore.getState().premium]).toEqual([open.now, open.premium]);
    const saves = (await page.listSaves()).flatMap(({ save }) => (save && !save.untouched ? [save] : []));
    const listed = (rows: unknown[]): string[] => rows.map((row) => JSON.stringify(row)).sort();
    expect(listed(saves.map(({ workspace, view }) => [factsOf(workspace), view.premium]))).toEqual(
      listed(this.works.filter(({ isUsers }) => isUsers).map(({ now, premium }) => [now, premium])),
    );
  }
}

const decimal = (percent: number): number => Number((percent / 100).toFixed(6));

const ACTIONS = [
  'typeVol',
  'rename',
  'changeView',
  'undo',
  'undo',
  'preset',
  'link',
  'file',
  'pasteNamed',
  'pasteNewVols',
  'pasteWithFarSpot',
  'pasteAndReview',
  'openAnother',
  'deleteAnother',
  'deleteAndUndo',
  'reload',
  'restart',
] as const;

test('after any run of actions, every workspace that was not deleted is as it was last left', async () => {
  const runs = fc.array(fc.constantFrom(...ACTIONS), { minLength: 12, maxLength: 24 });
  await fc.assert(
    fc.asyncProperty(runs, async (actions) => {
      const session = new Session();
      await session.start();
      for (const action of actions) {
        await session[action]();
        await session.check();
      }
    }),
    { seed: 24, numRuns: Number(process.env.DOCUMENT_RUNS ?? 6), endOnFailure: true },
  );
});
