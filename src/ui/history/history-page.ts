// The History page: folders, documents, their versions, and the buttons that act on them.
import { targetsOf } from '../../backup/settings.ts';
import { Latest } from '../latest.ts';
import * as ui from '../layout.ts';
import { Page } from '../page.ts';
import { targetPath } from '../settings/labels.ts';
import type { UiEvent, View } from '../view.ts';
import { DocumentList } from './document-list.ts';
import { type DocumentTable, tableOf } from './document-table.ts';
import { FolderRestore } from './folder-restore.ts';
import { VersionActions } from './version-actions.ts';
import { VersionsPane } from './versions-pane.ts';

const COLUMNS = [
  { title: 'Name', percent: 66 },
  { title: 'Folder', percent: 34 },
  { title: 'Changed', width: 70 },
  { title: 'Versions', width: 36, right: true },
  { title: 'Room', width: 42, right: true },
];
const LONG_LIST = 5000;
const ROWS_IN_SIGHT = 5;
/** What the page says while each action runs. */
const DOING: Record<keyof VersionActions, string> = {
  restore: 'Restoring…',
  restoreAs: 'Restoring…',
  open: 'Opening…',
  keep: '',
  show: '',
  remove: '',
};

const LAYOUT: ui.Layout = {
  frame: 'page',
  parts: [
    ui.row(
      ui.label('&Place:'),
      ui.dropDown('places'),
      ui.label('&Search:'),
      ui.field('search'),
      ui.check('largestFirst', 'Lar&gest first'),
    ),
    ui.row(
      ui.column(
        ui.captioned('&Folders:', ui.tree('folders')),
        ui.row(ui.button('restoreFolder', 'Restore fo&lder…')),
      ),
      ui.sized(
        { width: 250, growX: 2 },
        ui.column(
          ui.captioned('&Documents:', ui.table('documents'), ui.rightLine('count', { width: 160 })),
          ui.row(ui.line('total'), ui.button('show', 'S&how in folder'), ui.button('remove', 'Re&move…')),
        ),
      ),
    ),
    ui.row(
      ui.captioned(
        ui.sized({ height: 10 }, ui.label('&Versions:')),
        ui.table('versions', { width: 174 }),
        ui.rightLine('about', { width: 126 }),
      ),
      ui.sized(
        { growX: 4 },
        ui.captioned(
          '&What changed:',
          ui.rich('changes'),
          ui.check('againstNewest', '&Compare with the newest'),
        ),
      ),
    ),
    ui.row(
      ui.button('restore', '&Restore'),
      ui.button('restoreAs', 'Restore &as…'),
      ui.button('open', '&Open'),
      ui.button('keep', '&Keep…'),
    ),
    ui.paragraph('message', 3),
  ],
};

export class HistoryPage extends Page {
  readonly layout = LAYOUT;
  readonly firstControl = 'search';
  readonly #list = new DocumentList();
  readonly #versions = new VersionsPane(this.session, () => this.frame.refresh());
  readonly #all = new Latest<DocumentTable>();
  /** The place whose documents are shown, and the one whose documents have been read anew. */
  #listed: string | undefined;
  #read: string | undefined;
  #changesSeen = 0;
  /** The user has done something here. */
  #used = false;
  #acting = false;
  #message = '';

  protected stamp(): string {
    const { agent, place, backupsChanges } = this.session;
    // While many files are copied, a long list would be read again and again.
    const waits = agent?.backup.state === 'copying' && this.#list.count > LONG_LIST;
    if (!waits) this.#changesSeen = backupsChanges;
    return `${this.#changesSeen} ${place}`;
  }

  async reload(): Promise<void> {
    const { services, backup, place } = this.session;
    if (this.#listed !== place) {
      this.#listed = place;
      void this.#show((place && services.cached.documents(place).read()) || tableOf([], null));
    }
    await this.#all.ask(async () => {
      const { table } = this.#list;
      const holds =
        !place || (table.stamp && table.stamp === (await services.backups.stamp({ backup, place })));
      if (holds) return table;
      const onProgress = (part: DocumentTable): void => {
        if (place === this.#listed) void this.#show(part);
      };
      const early = this.#list.count === 0 && this.#read !== this.#listed;
      return services.listing.documents({ backup, place, early, onProgress });
    });
    const table = this.#all.value ?? tableOf([], null);
    const shown = this.#show(table);
    this.#read = this.#listed;
    this.session.backupsStamp ??= table.stamp;
    this.frame.refresh();
    await shown;
  }

  /** Selects a file or a folder, once the list has been read. */
  async reveal(path: string): Promise<void> {
    await this.reload();
    this.#used = true;
    this.#message = this.#list.reveal(path) ? '' : `${path} has no backup here yet.`;
    this.frame.focus('documents');
    await this.#showVersions();
  }

  view(): View {
    const { table, rows, selected, folder, query, largestFirst, countText, sizeText, currentFolder } =
      this.#list;
    const { backup, place, services } = this.session;
    const places = targetsOf(backup);
    const complete = this.#read === place;
    const provisional = table.stamp ? `${countText}, as last read` : `${countText} so far`;
    const away = table.away ? `${table.away} This is how it was last seen.` : '';
    const news = this.#message || away;
    return {
      places: {
        choices: places.map((each) => services.desktop.folderOf(targetPath(each))),
        selected: places.indexOf(place ?? ''),
        enabled: places.length > 1,
      },
      search: { text: query, cue: 'Name or folder', keys: ['Down', 'Enter'] },
      largestFirst: { checked: largestFirst },
      folders: { tree: table.folders, selected: folder },
      documents: {
        columns: COLUMNS,
        rows,
        selected,
        empty: this.#emptyText(complete),
        keys: ['Enter', 'Delete'],
      },
      count: {
        text: complete ? countText : rows.count > 0 ? provisional : 'Reading the backups…',
        style: 'quiet',
      },
      total: { text: rows.count > 0 ? `Their versions take ${sizeText}.` : '', style: 'quiet' },
      restoreFolder: { enabled: currentFolder !== undefined },
      // A narrow list shortens names, and only the pointer gets a tip with the rest.
      message: news
        ? { text: news, style: 'plain' }
        : { text: this.#list.current?.path ?? '', style: 'quiet' },
      ...this.#versions.view(),
    };
  }

  handle(event: UiEvent): unknown {
    const { type, control } = event;
    this.#used = true;
    if (type === 'check' && control === 'againstNewest')
      return this.#versions.choose({ againstNewest: event.checked });
    if (type === 'text' || type === 'select' || type === 'check') {
      this.#message = '';
      if (type === 'text') this.#list.narrow({ query: event.text });
      else if (type === 'check') this.#list.narrow({ largestFirst: event.checked });
      else if (control === 'places') return this.#switchTo(targetsOf(this.session.backup)[event.index]);
      else if (control === 'versions') return this.#versions.choose({ selected: event.index });
      else if (control === 'folders') this.#list.narrow({ folder: event.index });
      else this.#list.selected = event.index;
      return this.#showVersions();
    }
    if (type === 'key' && event.key === 'Delete') return this.#act('remove');
    if (control === 'search') return this.frame.focus('documents');
    if (control === 'documents') return this.frame.focus('versions');
    if (control === 'restoreFolder') return this.#restoreFolder();
    return this.#act(control in DOING ? (control as keyof VersionActions) : 'open');
  }

  #emptyText(complete: boolean): string {
    if (!this.session.place) return 'Set up backup, and your documents will be here with their versions.';
    if (!complete) return '';
    if (this.#list.count > 0) return 'No document here matches the search.';
    return this.#all.error || 'Nothing has been backed up yet. Save a document, and it will be here.';
  }

  #switchTo(place: string | undefined): Promise<void> {
    this.session.chosenPlace = place;
    return this.reload();
  }

  #show(table: DocumentTable): Promise<void> {
    if (table === this.#list.table) return Promise.resolve();
    // What was first in a provisional list may be far down by now. Following it would take the newest out of sight.
    const follows = this.#used || this.#read === this.#listed;
    this.#list.setTable(table, follows ? Infinity : ROWS_IN_SIGHT);
    this.frame.refresh();
    return this.#showVersions();
  }

  #showVersions(): Promise<void> {
    const { current } = this.#list;
    return this.#versions.show(current && { ...current, place: this.#listed });
  }

  async #act(action: keyof VersionActions): Promise<void> {
    if (this.#acting) return;
    this.#acting = true;
    this.#message = DOING[action];
    let message = '';
    try {
      const current = await this.#versions.current();
      if (current) message = await new VersionActions(this.session, this.frame, ...current)[action]();
    } finally {
      this.#acting = false;
      this.#message = message;
    }
    if (action === 'keep' || action === 'remove') await this.reload();
  }

  async #restoreFolder(): Promise<void> {
    const { path, computer } = this.#list.currentFolder ?? {};
    if (path)
      await this.frame.modal(new FolderRestore(this.session, { path, computer, place: this.#listed }));
  }
}
