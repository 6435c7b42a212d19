// What `init` writes for each language and each way of installing, and what it tells the user to do next.
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { FROM_WHEEL, INSTALLED_COMMAND, shellCommand } from '../text.js';
import { writeNewFiles } from './new-files.js';
import { type Job, WORKFLOW, workflow } from './workflow.js';

/** The installer for Windows provides no python3. */
const PYTHON = process.platform === 'win32' ? 'python' : 'python3';

const COMMAND = INSTALLED_COMMAND.join(' ');

/**
 * `install` is for the workflow. `npm` holds what differs from the wheel's starter, whose test is always pytest's.
 * `golden` is what follows the solver's name in the test, if there is a baseline.
 */
const STARTERS = {
  typescript: {
    solver: './solver.ts',
    needs: [],
    install: [],
    npm: {
      needs: ['vitest (npm install --save-dev vitest@4)'],
      install: [],
      testFile: 'solver.test.ts',
      test: 'npx --no-install vitest run',
      golden: ", { golden: 'FOLDER' }",
    },
  },
  python: {
    solver: 'solver.py',
    needs: [],
    install: [],
    npm: {
      needs: [`NumPy (${PYTHON} -m pip install numpy)`],
      install: ['pip install numpy'],
      testFile: 'test_solver.py',
      test: `${PYTHON} -m unittest`,
      golden: ', "--golden", "FOLDER"',
    },
  },
  octave: {
    solver: 'solver.m',
    needs: ['Octave 7 or later'],
    install: ['sudo apt-get update && sudo apt-get install -y --no-install-recommends octave'],
    npm: {
      needs: [],
      install: [],
      testFile: 'test_solver.m',
      test: 'octave-cli -q test_solver.m',
      golden: ' --golden FOLDER',
    },
  },
};

export type Language = keyof typeof STARTERS;

export const LANGUAGES = Object.keys(STARTERS);

export const DEFAULT_LANGUAGE: Language = FROM_WHEEL ? 'python' : 'typescript';

/** What the test and the workflow are to check. Its paths need no quoting. */
export interface Subject {
  language: Language;
  /** The user's own solver. Without one, the starter's is written. */
  own?: string;
  /** The folder of its baseline. */
  golden?: string;
}

/** The part of a starter that depends on how spde-check is installed. */
interface Route {
  testFile: string;
  testText: string;
  test: string;
  needs: string[];
  job: Job;
  commit: string;
}

const solverOf = ({ language, own }: Subject): string => own ?? STARTERS[language].solver;

function verifyCommand(subject: Subject): string {
  return `${COMMAND} verify ${solverOf(subject)}${subject.golden ? ` --golden ${subject.golden}` : ''}`;
}

function template(path: string): string {
  const text = readFileSync(new URL(`starters/${path}`, import.meta.url), 'utf8');
  return text.replaceAll('npx --no-install spde-check', COMMAND);
}

/** A test's template, made to check the subject. With a baseline, the comment on how to add one goes. */
function testOf(path: string, subject: Subject, goldenArgument: string): string {
  const text =
    subject.golden === undefined
      ? template(path)
      : template(path)
          .replace(/^ *(#|%|\/\/) To catch changes.*\n(?: *\1.*\n)*/m, '')
          .replace(
            /(['"])(\.\/)?solver\.\w+\1|verify solver\.m/,
            `$&${goldenArgument.replace('FOLDER', subject.golden)}`,
          );
  // The solver's name goes in last, and in one pass, so that nothing in it is taken for a part of the template.
  return text.replace(/(?<=verify |['"])(?:\.\/)?solver\.(?:ts|py|m)\b/g, solverOf(subject));
}

/** What a Python project lists there, its solver may import. */
function requirements({ language, own }: Subject): string[] {
  return language === 'python' && own && existsSync('requirements.txt') ? ['pip install -r requirements.txt'] : [];
}

function npmRoute(subject: Subject): Route {
  const { language } = subject;
  const { npm } = STARTERS[language];
  const verify = `${verifyCommand(subject)} --junit spde-check.xml --html spde-check.html`;
  return {
    ...npm,
    testText: testOf(`${language}/${npm.testFile}`, subject, npm.golden),
    needs: ['spde-check, as a dependency in package.json', ...npm.needs],
    job: {
      python: language === 'python',
      commands: [...requirements(subject), ...npm.install, 'npm ci', verify],
      reports: ['spde-check.xml', 'spde-check.html'],
    },
    commit:
      'Commit these files with package.json and package-lock.json, and add node_modules/ and .spde-check/ to .gitignore.',
  };
}

function wheelRoute(subject: Subject, wheel: string): Route {
  const test = 'pytest test_solver.py';
  return {
    testFile: 'test_solver.py',
    testText: testOf('wheel/test_solver.py', subject, ', golden="FOLDER"'),
    // A bare `pytest` may be that of another environment, which lacks spde_check.
    test: `python -m ${test}`,
    needs: ['pytest (pip install pytest)'],
    job: {
      python: true,
      commands: [
        ...requirements(subject),
        shellCommand(['pip', 'install', `./${wheel}`, 'pytest'], 'linux'),
        `${test} --junitxml spde-check.xml`,
      ],
      reports: ['spde-check.xml'],
    },
    commit: 'Commit these files, and add __pycache__/ and .spde-check/ to .gitignore.',
  };
}

function stepsFor(subject: Subject, route: Route, archive?: string): string[] {
  const { language, own, golden } = subject;
  const { solver, needs } = STARTERS[language];
  const lacksList = language === 'python' && requirements(subject).length === 0;
  return [
    `Have these installed:   ${[...route.needs, ...needs].join(', and ')}`,
    !own && `See it pass:            ${verifyCommand(subject)}`,
    !own && `Put your scheme in ${basename(solver)}, at YOUR TIME STEP, and edit the description there to match it.`,
    own && lacksList && 'If your solver imports more than NumPy, add those packages to pip install in the workflow.',
    `Run it as a test:       ${route.test}`,
    own && `Commit ${own}, the code that it calls${golden ? `, and the folder ${golden}` : ''}.`,
    route.commit,
    archive && `Commit the package too: ${shellCommand(['git', 'add', '-f', archive])}`,
  ].filter((step): step is string => Boolean(step));
}

/** Writes the files, and returns what to do next. `archive` is the tarball or the wheel that the project keeps. */
export function writeStarter(subject: Subject, archive?: string): string {
  const { language, own } = subject;
  const { solver, install } = STARTERS[language];
  const route = archive?.endsWith('.whl') ? wheelRoute(subject, archive) : npmRoute(subject);
  const files = {
    ...(!own && { [basename(solver)]: template(`${language}/${basename(solver)}`) }),
    [route.testFile]: route.testText,
    [WORKFLOW]: workflow({ ...route.job, commands: [...install, ...route.job.commands] }),
  };
  writeNewFiles(
    files,
    own
      ? 'Move or rename what is in the way, and run init again.'
      : 'For a solver that you already have, name it: init solver.py. For the small solver, run init in an empty folder.',
  );
  const steps = stepsFor(subject, route, archive).map((step, i) => `  ${i + 1}. ${step}\n`);
  return `Wrote ${Object.keys(files).slice(0, -1).join(', ')} and ${WORKFLOW}.\n\n${steps.join('')}`;
}
