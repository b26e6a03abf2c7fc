// How commands print their results: as JSON, as text, or as a table.

export interface ReportOptions {
  json?: boolean;
}

export const JSON_FLAG = ['--json', 'print the result as JSON'] as const;

/** Leaves out the window's wordings, which src/backup/messages.ts describes. */
const forCommandLine = (key: string, value: unknown): unknown =>
  /^plain(Message|Reason|Summary|Notes|Notices|Away)$/.test(key) ? undefined : value;

/** Prints a command's result: the data itself under `--json`, otherwise its text. */
export function report<T>(options: ReportOptions, data: T, describe: (data: T) => string): void {
  console.log(options.json ? JSON.stringify(data, forCommandLine, 2) : describe(data));
}

/** A file's name may hold a terminal's control codes. They are shown as text. */
export const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (code) => `\\x${code.charCodeAt(0).toString(16).padStart(2, '0')}`);

/** Rows as lines, with their columns aligned. */
export function table(rows: string[][]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  return cells
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
