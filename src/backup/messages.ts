// Deskhand speaks to two kinds of reader. On the command line a remedy is a command, a flag or a setting's key. The
// window and the tray show none of those, so such a message carries a plain wording beside its own. Reports do the same
// under keys that start with `plain`, which `--json` leaves out. Any error may have a `plainMessage`.

export interface Message {
  /** For the command line and the log. */
  message: string;
  /** For the window and the tray. It is absent where `message` serves there too. */
  plainMessage?: string | undefined;
}

/** A string reads the same everywhere. */
export type Text = string | Message;

/** Follows a cause with its remedy: `command` on the command line, and `advice`, if any, in the window. */
export function withRemedy(cause: string, remedy: { command: string; advice?: string }): Message {
  return {
    message: `${cause} ${remedy.command}`,
    plainMessage: remedy.advice ? `${cause} ${remedy.advice}` : cause,
  };
}

/** An error with both wordings. */
export function errorWith(text: Message, options?: ErrorOptions): Error & Message {
  return Object.assign(new Error(text.message, options), { plainMessage: text.plainMessage });
}

export const commandLineText = (text: Text): string => (typeof text === 'string' ? text : text.message);

export const plainText = (text: Text): string =>
  typeof text === 'string' ? text : (text.plainMessage ?? text.message);

/** Both wordings as plain data, without the other members of an error. */
export const wordingsOf = ({ message, plainMessage }: Message): Message =>
  plainMessage === undefined || plainMessage === message ? { message } : { message, plainMessage };

type Sentence = Text | false | 0 | null | undefined;

/** Joins the sentences that apply, in both wordings. */
export function joined(sentences: Sentence[]): Message {
  const present = sentences.flatMap((sentence) => sentence || []);
  return wordingsOf({
    message: present.map(commandLineText).join(' '),
    plainMessage: present.map(plainText).filter(Boolean).join(' '),
  });
}

/** What a report says of itself in a few sentences. */
export interface Summary {
  summary: string;
  plainSummary?: string | undefined;
}

export function summarised(sentences: Sentence[]): Summary {
  const { message, plainMessage } = joined(sentences);
  return { summary: message, ...(plainMessage !== undefined && { plainSummary: plainMessage }) };
}

export const plainSummaryOf = ({ summary, plainSummary }: Summary): string => plainSummary ?? summary;
