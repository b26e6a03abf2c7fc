// `deskhand doctor`.
import os from 'node:os';
import { type Command, Option } from 'commander';
import type { CheckResult } from '../agent/doctor/check-result.ts';
import { resolvePaths } from '../base/app-paths.ts';
import { EXIT, requireWindows } from './exit.ts';
import { JSON_FLAG, report, type ReportOptions, table } from './report.ts';

const rowsOf = ({ check, state, detail, remedy }: CheckResult): string[][] => [
  [state, check, detail],
  ...(remedy ? [['', '', `To do: ${remedy}`]] : []),
];

export function register(program: Command): void {
  program
    .command('doctor')
    .description('try typing and copying on this computer; the output holds nothing private')
    .option('--full', 'also try special keys, fields, files and Office; do not type meanwhile')
    .addOption(new Option('--plain', 'word the findings for the window').hideHelp())
    .option(...JSON_FLAG)
    .action(async (options: ReportOptions & { full?: boolean; plain?: boolean }) => {
      requireWindows('"deskhand doctor"');
      const { examine } = await import('../agent/doctor/examine.ts');
      const findings = await examine(resolvePaths(), options);
      const versions = { deskhand: program.version(), node: process.versions.node, windows: os.release() };
      const heading = `Deskhand ${versions.deskhand}, Node ${versions.node}, Windows ${versions.windows}`;
      report(options, { versions, findings }, () => `${heading}\n${table(findings.flatMap(rowsOf))}`);
      if (findings.some(({ state }) => state === 'failed')) process.exitCode = EXIT.failed;
    });
}
