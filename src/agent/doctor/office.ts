// What `doctor` says of Office. With --full it edits and copies a new document, and asks for none of the user's.
import fs from 'node:fs';
import path from 'node:path';
import type { AutomationObject } from '../../backup/desktop.ts';
import { child, flag, isBusy, SAVE_LIMIT_MS, text } from '../../backup/office/automation.ts';
import { copyFrom } from '../../backup/office/office-actions.ts';
import { OFFICE, type OfficeApplication, type OfficeKind } from '../../backup/office/office-applications.ts';
import { copyWordDocument } from '../../backup/office/word-copy.ts';
import { WORD_WAYS, WordRecord } from '../../backup/office/word-record.ts';
import type { Paths } from '../../base/app-paths.ts';
import { automate, runningNames } from '../../windows/documents/automation.ts';
import { documentSystem } from '../../windows/documents/document-system.ts';
import { hasClass } from '../../windows/registry.ts';
import { failed, ok, type Verdict, warning } from './check-result.ts';
import { readWordCaret } from './ui-automation.ts';

const EDIT = 'DeskhandDoctor';
const PP_LAYOUT_TITLE = 1;
const WD_STORY = 6;
const REPORT = 'Save your work often, and report it with this output.';

export async function runningOffice(): Promise<OfficeApplication[]> {
  const names = await runningNames();
  return Object.values(OFFICE).filter(({ entry }) => names.includes(entry));
}

export async function checkOffice({ stateDir }: Paths): Promise<Verdict> {
  const running = await runningOffice();
  const installed = Object.values(OFFICE).flatMap((office) => {
    if (running.includes(office)) return [`${office.kind} (running)`];
    return hasClass(`${office.kind}.Application`) ? [office.kind] : [];
  });
  if (installed.length === 0) return ok('Not installed. Open documents are found by their windows.');
  const stopped = WORD_WAYS.filter((way) => new WordRecord(stateDir).isStopped(way));
  if (stopped.length === 0) return ok(`${installed.join(', ')}.`);
  return warning(
    {
      message: `${installed.join(', ')}. Word is no longer copied through ${stopped.join(' or ')}, which changed a document.`,
      plainMessage: `${installed.join(', ')}. A way of copying unsaved work from Word changed a document, and is no longer used.`,
    },
    {
      message:
        'Report it. To try again after an update of Office, delete word\\stopped-*.json in the state folder.',
      plainMessage: 'Save your work in Word often, and report this.',
    },
  );
}

async function reach(
  from: AutomationObject,
  ...steps: [string, ...(string | number)[]][]
): Promise<AutomationObject> {
  for (const [member, ...args] of steps) from = await child(from, member, ...args);
  return from;
}

const EDITS: Record<OfficeKind, (document: AutomationObject) => Promise<unknown>> = {
  Word: async (document) => (await reach(document, ['Content'])).put('Text', EDIT),
  Excel: async (book) => (await reach(book, ['ActiveSheet'], ['Range', 'A1'])).put('Value2', EDIT),
  PowerPoint: async (slides) => {
    const title = await reach(slides, ['Slides'], ['Add', 1, PP_LAYOUT_TITLE], ['Shapes'], ['Title']);
    return (await reach(title, ['TextFrame'], ['TextRange'])).put('Text', EDIT);
  },
};

async function holdsEdit(copy: string | undefined): Promise<boolean> {
  if (!copy || !fs.existsSync(copy)) return false;
  const bytes = fs.readFileSync(copy);
  if (bytes.includes(EDIT) || bytes.includes(EDIT, 0, 'utf16le')) return true;
  const zip = await (await import('yauzl')).fromBufferPromise(bytes).catch(() => undefined);
  for await (const entry of zip?.eachEntry() ?? []) {
    const parts = (await (await zip!.openReadStreamPromise(entry)).toArray()) as Buffer[];
    if (Buffer.concat(parts).includes(EDIT)) return true;
  }
  return false;
}

/** A way that changes the scratch document is stopped before it meets one of the user's. */
async function tryWord(document: AutomationObject, stem: string, record: WordRecord): Promise<Verdict> {
  // The scratch document is ours, so no change to it is put down to the user.
  const system = { ...documentSystem, lastInput: () => 0 };
  const working: string[] = [];
  for (const way of WORD_WAYS) {
    const { copy, alarm } = await copyWordDocument({
      system,
      record,
      document,
      stem: stem + way,
      ways: [way],
    });
    if (alarm)
      return failed(`${way} changed the document's name or dirty flag, and is no longer used.`, REPORT);
    if (await holdsEdit(copy)) working.push(way);
  }
  if (working.length === 0) return failed('Word handed over no copy with the edit.', REPORT);
  const detail = `The edit was copied through ${working.join(' and ')}, and the document was left as it was.`;
  return working.length === WORD_WAYS.length ? ok(detail) : warning(detail, 'Nothing: one way is enough.');
}

async function tryCopy(kind: OfficeKind, document: AutomationObject, stem: string): Promise<Verdict> {
  const fullName = await text(document, 'FullName');
  const copy = await copyFrom({ kind, fullName, neverSaved: true }, document, stem);
  if ((await text(document, 'FullName')) !== fullName || (await flag(document, 'Saved')))
    return failed(
      "SaveCopyAs changed the document's name or dirty flag.",
      'Set backup.unsavedSeconds to 0, and report it.',
    );
  return (await holdsEdit(copy))
    ? ok('The edit was copied through SaveCopyAs, and the document was left as it was.')
    : failed('The copy lacks the edit.', REPORT);
}

/** Lends a new document that holds the edit, and closes it unsaved. */
function withEditedDocument(
  { kind, entry, collection }: OfficeApplication,
  use: (document: AutomationObject) => Promise<Verdict>,
): Promise<Verdict> {
  return automate(`doctor ${kind}`, async (attach) => {
    const documents = await child(await attach(entry), collection);
    const document = (await documents.call('Add', [], SAVE_LIMIT_MS)) as AutomationObject;
    try {
      await EDITS[kind](document);
      return await use(document);
    } finally {
      // So that it closes without a question.
      await document.put('Saved', true);
      await document.call('Close', [], SAVE_LIMIT_MS);
    }
  }).catch((error: unknown) => {
    if (!isBusy(error)) throw error;
    return warning(
      `Not tried: ${kind} is busy.`,
      'Close its dialogs, leave the cell that you are editing, and run it again.',
    );
  });
}

export function checkUnsavedEdit(
  office: OfficeApplication,
  folder: string,
  { stateDir }: Paths,
): Promise<Verdict> {
  const stem = path.join(folder, office.kind);
  return withEditedDocument(office, (document) =>
    office.kind === 'Word'
      ? tryWord(document, stem, new WordRecord(stateDir))
      : tryCopy(office.kind, document, stem),
  );
}

export function checkWordCaret(): Promise<Verdict> {
  return withEditedDocument(OFFICE.Word, async (document) => {
    const window = await child(document, 'ActiveWindow');
    await (await child(window, 'Selection')).call('EndKey', [WD_STORY]);
    return readWordCaret(Number(await window.call('Hwnd')), EDIT);
  });
}
