// The Setup screen: the first run, and later the choice of another place. One click starts the backup, whose progress
// the screen then shows. A place that holds another computer's backups is recognised, and that click brings them here.
import type { Progress } from '../../backup/run/outcomes.ts';
import { targetsOf } from '../../backup/settings.ts';
import { messageOf } from '../../base/errors.ts';
import { counted, localTime } from '../../base/wording.ts';
import { isSamePath } from '../history/file-paths.ts';
import { Latest } from '../latest.ts';
import * as ui from '../layout.ts';
import { PAGES, type PageName } from '../pages.ts';
import { isDismissal, Screen } from '../screen.ts';
import type { AgentReport, PlaceFacts } from '../services.ts';
import type { Session } from '../session.ts';
import type { UiEvent, View } from '../view.ts';
import { partOf } from '../wording.ts';
import { driveName, freeSpace, targetPath } from './labels.ts';
import { PlaceChoice } from './place-choice.ts';

type Computer = PlaceFacts['computers'][number];

interface Message {
  text: string;
  failed?: boolean;
  /** From 0 to 1, where that is known. */
  progress?: number;
}

const SOURCES = { documents: 'D&ocuments', desktop: 'Des&ktop' };
const DRIVES_EVERY_MS = 1500;
const LABEL = { width: 40 };

const LAYOUT: ui.Layout = {
  frame: 'window',
  width: 340,
  parts: [
    ui.heading('heading'),
    ui.paragraph('introduction', 3),
    ui.row(ui.sized(LABEL, ui.label('&Drive:')), ui.dropDown('drives')),
    ui.row(ui.sized(LABEL, ui.label('&Folder:')), ui.field('folder'), ui.button('browse', '&Browse…')),
    ui.stack(
      ui.row(
        ui.sized(LABEL, ui.column(ui.label('Back up:', 'sourcesLabel'))),
        ui.sized({ growX: 1 }, ui.column(ui.check('documents'), ui.check('desktop'))),
      ),
      ui.row(ui.sized(LABEL, ui.label('Fro&m:', 'computersLabel')), ui.dropDown('computers')),
    ),
    ui.row(ui.space(LABEL), ui.sized({ growX: 1 }, ui.check('keepOthers'))),
    ui.paragraph('message', 5),
    ui.progress('progress'),
    ui.row(ui.button('other', '', 120), ui.space(), ui.button('ok', '', 76), ui.button('cancel', '')),
  ],
};

/** How far the first backup to a place has come. */
function progressOf(backup: AgentReport['backup'] | undefined): Message {
  if (!backup) return { text: 'Deskhand is not running, so nothing is backed up.', failed: true };
  if (backup.state === 'failing' || backup.state === 'waiting') return { text: backup.summary, failed: true };
  if (backup.state === 'idle')
    return { text: `${backup.summary} From now on, each save is copied.`, progress: 1 };
  const { done = 0, total = null } = backup.progress ?? {};
  const soFar = total ? partOf(done, counted(total, 'file')) : `${counted(done, 'file')} so far`;
  const text = `Backing up${total || done ? `: ${soFar}` : ''}. You can close this window; it goes on.`;
  return { text, progress: total ? done / total : undefined };
}

const offerOf = ({ name, hasSettings }: Computer): string =>
  `This drive has the documents${hasSettings ? ' and snippets' : ''} of ${name}. Bring them here?`;

const describe = ({ name, documents, lastBackup }: Computer): string =>
  `${name}:  ${counted(documents, 'document')}${lastBackup ? `, last backed up ${localTime(lastBackup, 'minute')}` : ''}`;

export class SetupScreen extends Screen {
  readonly layout = LAYOUT;
  /** The page of the main window that is to be shown once this screen has closed. */
  next: PageName | undefined;
  /** The places that were in use when it opened. */
  readonly #present: string[];
  readonly #place: PlaceChoice;
  readonly #sources = { documents: true, desktop: true };
  /** The size of each watched folder's documents, by its entry in the list. */
  readonly #sizes = new Latest<Record<string, number>>();
  #keepsOthers: boolean;
  #computer = 0;
  #stage: 'choosing' | 'starting' | 'recovering' | 'copying' = 'choosing';
  #starting: Promise<void> | undefined;
  readonly #stop = new AbortController();
  #recovery: Progress | undefined;
  /** What was brought here, in a sentence or two. */
  #recovered = '';
  /** Why the start failed, and the folder that was tried. */
  #error = { text: '', folder: '' };

  /** With `alone`, no main window is open, so the screen ends with a button that opens one. */
  constructor(
    private readonly session: Session,
    private readonly alone = false,
  ) {
    super();
    this.#present = targetsOf(session.backup);
    this.#keepsOthers = this.#present.length > 1;
    this.#place = new PlaceChoice(
      session,
      this.#present.map((each) => this.#pathOf(each)),
    );
  }

  /** Adds a place to those in use. */
  static adding(session: Session): SetupScreen {
    const screen = new SetupScreen(session);
    screen.#keepsOthers = true;
    return screen;
  }

  override async start(): Promise<void> {
    const { services, backup } = this.session;
    const refresh = (): void => this.frame.refresh();
    const closed = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    void this.frame.closed.then(this.session.listen(refresh));
    void this.frame.closed.then(() => {
      closed.abort();
      clearTimeout(timer);
    });
    const poll = async (): Promise<void> => {
      const replaced = this.#keepsOthers ? undefined : this.#present[0];
      if (this.#stage === 'choosing') await this.#readDrives(replaced && this.#pathOf(replaced));
      if (this.#stage === 'choosing') void this.#place.inspect().then(refresh);
      refresh();
      if (!closed.signal.aborted) timer = setTimeout(() => void poll(), DRIVES_EVERY_MS);
    };
    const folders = [
      ...backup.watch,
      ...(this.#isFirst ? Object.keys(SOURCES).map((name) => `{${name}}`) : []),
    ];
    this.frame.focus('ok');
    await poll();
    void this.#sizes
      .ask(() => services.listing.sizes({ backup, folders, signal: closed.signal }))
      .then(refresh);
  }

  view(): View {
    const enabled = this.#stage === 'choosing';
    const { drives = [], drive, folder } = this.#place;
    const { text, progress = null, failed } = this.#message();
    const { offered, leads } = this.#offer;
    const [bring, begin] = ['B&ring them here', '&Start backup'];
    const other = offered
      ? leads
        ? `${begin} only`
        : bring
      : folder || !this.#isFirst
        ? ''
        : 'Keep &history on this computer';
    const source = (name: keyof typeof SOURCES): View[string] => ({
      text: `${SOURCES[name]}   (${this.#pathOf(`{${name}}`).replaceAll('&', '&&')})`,
      checked: this.#sources[name],
      enabled,
      visible: this.#isFirst && !offered,
    });
    const heading = this.#isFirst
      ? leads
        ? 'Welcome back'
        : 'Keep your documents safe'
      : 'Where should backups go?';
    const others = this.#present.map((each) => this.#pathOf(each).replaceAll('&', '&&')).join(' and ');
    return {
      dialog: { text: this.#isFirst ? 'Set up backup - Deskhand' : 'Choose backup drive' },
      heading: { text: heading, style: 'heading' },
      introduction: { text: this.#introduction() },
      drives: {
        choices: drives.map((each) => `${driveName(each)}   ${freeSpace(each)}`),
        selected: drives.indexOf(drive!),
        enabled,
      },
      folder: { text: folder, enabled },
      browse: { enabled },
      sourcesLabel: { visible: this.#isFirst && !offered },
      documents: source('documents'),
      desktop: source('desktop'),
      computersLabel: { visible: !!offered },
      computers: {
        choices: this.#computers.map(describe),
        selected: this.#computers.indexOf(offered!),
        visible: !!offered,
        enabled,
      },
      keepOthers: {
        text: `&Also go on backing up to ${others}`,
        checked: this.#keepsOthers,
        visible: !this.#isFirst,
        enabled,
      },
      message: { text, style: failed ? 'error' : 'plain' },
      progress: { visible: !enabled && !failed, progress },
      other: { text: other, visible: enabled && other !== '' && this.#place.drives !== undefined },
      ok: {
        text:
          this.#stage === 'copying'
            ? this.#needsFixing
              ? 'F&ix this…'
              : 'Show &history'
            : leads
              ? bring
              : begin,
        visible: this.#stage !== 'copying' || this.alone,
        enabled: this.#stage !== 'recovering',
      },
      cancel: {
        text: this.#stage === 'recovering' ? 'Stop' : !enabled ? 'Close' : this.alone ? 'Not now' : 'Cancel',
      },
    };
  }

  async handle(event: UiEvent): Promise<void> {
    if (this.#stage === 'recovering' && isDismissal(event)) this.#stop.abort();
    // The process ends with the window, which would leave the start half done. After a failure the window stays.
    if (this.#starting && (isDismissal(event) || event.type === 'signal')) {
      await this.#starting;
      if (this.#stage === 'choosing' && !this.#stop.signal.aborted) return;
    }
    if (isDismissal(event)) return this.frame.close();
    if (event.type === 'signal') return this.#giveWayTo(PAGES[event.index]);
    if (this.#stage === 'copying' && event.control === 'ok')
      return this.#closeFor(this.#needsFixing ? 'trouble' : 'history');
    if (this.#stage !== 'choosing') return;
    const { offered, leads } = this.#offer;
    if (event.type === 'check' && event.control === 'keepOthers') this.#keepsOthers = event.checked;
    else if (event.type === 'check') Object.assign(this.#sources, { [event.control]: event.checked });
    // What is being typed is inspected by the next poll.
    else if (event.type === 'text') this.#place.choose(event.text);
    else if (event.type === 'select' && event.control === 'computers') this.#computer = event.index;
    else if (event.control === 'ok') await this.#begin(leads ? offered : undefined, !offered);
    else if (event.control === 'other' && offered) await this.#begin(leads ? undefined : offered, false);
    else await this.#choose(event);
  }

  get #isFirst(): boolean {
    return this.#present.length === 0;
  }

  get #needsFixing(): boolean {
    return this.session.agent?.backup.state === 'failing';
  }

  /** Whose backups can be brought here. On a first run that includes this computer's, since Windows may be new. */
  get #computers(): Computer[] {
    return (
      this.#place.facts?.computers.filter(
        ({ isThis, documents }) => documents > 0 && (!isThis || this.#isFirst),
      ) ?? []
    );
  }

  /** On a first run the offer `leads`: it takes the default button from "Start backup". */
  get #offer(): { offered: Computer | undefined; leads: boolean } {
    const offered = this.#computers[this.#computer] ?? this.#computers[0];
    return { offered, leads: offered !== undefined && this.#isFirst };
  }

  get #watched(): string[] {
    const ticked = Object.entries(this.#sources).flatMap(([name, on]) => (on ? [`{${name}}`] : []));
    return [...new Set([...this.session.backup.watch, ...(this.#isFirst ? ticked : [])])];
  }

  #pathOf(written: string): string {
    return this.session.services.desktop.folderOf(targetPath(written));
  }

  /** An error stays on show while its drive is out, and goes when a drive is proposed again. */
  async #readDrives(fallback: string | undefined): Promise<void> {
    const before = this.#place.folder;
    await this.#place.readDrives(fallback);
    const { folder } = this.#place;
    if (folder !== before && this.#error.folder === before)
      this.#error = { text: folder ? '' : this.#error.text, folder };
  }

  #giveWayTo(page: PageName | undefined): void {
    if (page !== 'any' && page !== 'drive' && page !== 'trouble') this.#closeFor(page);
  }

  #closeFor(page: PageName | undefined): void {
    this.next = page;
    this.frame.close();
  }

  async #choose(event: UiEvent): Promise<void> {
    if (event.type === 'select') this.#place.chooseDrive(event.index);
    else if (event.control === 'other') {
      this.#place.chooseThisComputer();
      this.frame.focus('ok');
    } else if (event.control === 'browse') {
      const folder = await this.frame.pick({ kind: 'folder', title: 'Choose the folder for the backups' });
      if (folder) this.#place.choose(folder);
    }
    this.frame.refresh();
    await this.#place.inspect();
  }

  #introduction(): string {
    const { offered } = this.#offer;
    if (offered && this.#stage === 'choosing')
      return `${offerOf(offered)} They come with their earlier versions, and no file on this computer is lost.`;
    return this.#isFirst
      ? 'Deskhand copies a document each time you save it. The copies are ordinary files, which open on any computer.'
      : 'New backups go to the place that you choose. The earlier ones stay where they are.';
  }

  #message(): Message {
    if (this.#stage === 'starting') return { text: 'Starting…' };
    if (this.#stage === 'recovering') {
      const { files = 0, totalFiles = 0 } = this.#recovery ?? {};
      const count = totalFiles ? `: ${partOf(files, counted(totalFiles, 'file'))}` : '';
      return {
        text: `Bringing your documents here${count}.`,
        progress: totalFiles ? files / totalFiles : undefined,
      };
    }
    if (this.#stage === 'copying') {
      const message = progressOf(this.session.agent?.backup);
      return { ...message, text: `${this.#recovered} ${message.text}`.trim() };
    }
    const { folder, advice } = this.#place;
    if (this.#error.text && this.#error.folder === folder)
      return { text: folder ? this.#error.text : `${this.#error.text} ${advice}`, failed: true };
    const sizes = this.#sizes.value;
    const fit = this.#place.fit(
      sizes && !this.#offer.leads
        ? this.#watched.reduce((sum, each) => sum + (sizes[each] ?? 0), 0)
        : undefined,
    );
    return { text: `${advice} ${fit.text}`.trim(), failed: fit.failed };
  }

  async #begin(from: Computer | undefined, mayFindBackups: boolean): Promise<void> {
    this.#stage = 'starting';
    this.#starting = this.#startBackup(from, mayFindBackups).catch((error: unknown) => {
      this.#stage = 'choosing';
      this.#error = { text: messageOf(error), folder: this.#place.folder };
      this.frame.focus('folder');
    });
    await this.#starting;
    this.#starting = undefined;
  }

  async #startBackup(from: Computer | undefined, mayFindBackups: boolean): Promise<void> {
    const { session } = this;
    const { backups, desktop } = session.services;
    const place = this.#place.folder.trim();
    if (!this.#place.isFullPath) throw new Error('Choose a drive, or write a full path such as E:\\Backups.');
    // A quick click must not pass over the offer.
    await this.#place.inspect();
    if (mayFindBackups && this.#offer.leads) return void (this.#stage = 'choosing');
    const isOther = (each: string): boolean => !isSamePath(this.#pathOf(each), this.#place.path);
    const targets = [...(this.#keepsOthers ? this.#present.filter(isOther) : []), place];
    const target = targets.length > 1 ? targets : place;
    const add = this.#watched;
    if (from) await this.#recover(from, { ...session.backup, target }, place);
    await session.save(async (config) => {
      await backups.adopt({ backup: { ...session.backup, target }, place });
      // The settings that were brought here name their own folders.
      if (!from || session.backup.watch.length === 0)
        await config.changeList({ key: ['backup', 'watch'], add });
      await config.set({ key: ['backup', 'target'], value: target });
    });
    if (!session.agent) await desktop.startAgent().then(() => session.poll());
    this.#stage = 'copying';
    this.frame.focus('cancel');
  }

  async #recover({ name }: Computer, backup: Session['backup'], place: string): Promise<void> {
    this.#stage = 'recovering';
    this.frame.refresh();
    const onProgress = (progress: Progress): void => {
      this.#recovery = progress;
      this.frame.refresh();
    };
    const request = { backup, place, from: name, signal: this.#stop.signal, onProgress };
    this.#recovered = await this.session.services.backups.recover(request);
    this.#stage = 'starting';
  }
}
