// The error for a config or snippet file that cannot be used.
export function located(file: string, line: number | undefined, text: string): string {
  return `${file}${line ? `, line ${line}` : ''}: ${text}`;
}

/** Why something cannot be used, with the remedy. */
export interface Explanation {
  reason: string;
  /** For the window, where `reason` names a command or a setting's key (see src/backup/messages.ts). */
  plainReason?: string | undefined;
}

/** Both wordings as plain data. A string reads the same everywhere. */
export function explanationOf(why: string | Explanation): Explanation {
  if (typeof why === 'string') return { reason: why };
  const { reason, plainReason } = why;
  return plainReason === undefined ? { reason } : { reason, plainReason };
}

export const plainReasonOf = ({ reason, plainReason }: Explanation): string => plainReason ?? reason;

/** A config or snippet file cannot be used. The message names the file, the line and key if known, and the remedy. */
export class ConfigError extends Error implements Explanation {
  readonly exitCode = 2;
  readonly reason: string;
  readonly plainReason: string | undefined;
  readonly plainMessage: string;

  constructor(
    file: string,
    readonly line: number | undefined,
    why: string | Explanation,
  ) {
    const explanation = explanationOf(why);
    super(located(file, line, explanation.reason));
    this.reason = explanation.reason;
    this.plainReason = explanation.plainReason;
    this.plainMessage = located(file, line, plainReasonOf(explanation));
  }
}
