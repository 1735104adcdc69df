import { YonderError } from '../errors';
import { quoteForShell } from './quote';
import { refuseUnlessPlain } from './reread';
import { type CommandContext, type Variable, variableAt } from './variables';

/** The whole line, or what is inside one `$(…)`. */
interface Frame {
  quote: '' | '"' | "'";
  openParentheses: number;
  /** The finished words of the command that is being read, without their quotes. */
  words: string[];
  word?: string;
}

const READS_ALL_AS_CODE = /^(eval|trap|let|alias|ssh|watch)$/;
const INTERPRETER = /^((a|ba|da|k|mk|z|c|tc|fi)?sh|su|runuser|flock|script|python[\d.]*|perl|ruby|node|php)$/;
const SHELL = /sh$|^(su|runuser|flock|script|python[\d.]*)$/;
const PREFIX =
  /^(\w+=.*|-.*|[!{]|if|then|elif|else|while|until|do|time|sudo|doas|env|exec|command|builtin|nohup|nice|xargs)$/s;

// Forms that hold no variable of ours and that every shell ends at the same character.
const SIMPLE_PARAMETER = /^\$\{(?:[^{}'"`\\$()]|\$\w)*\}/;
const SIMPLE_ARITHMETIC = /^\$?\(\((?:[^{}'"`\\()]|\([^{}'"`\\()]*\))*\)\)/;
const SIMPLE_ESCAPES = /^\$'(?:[^'\\$]|\\[^'$])*'/;

function programName(word: string): string {
  return word.slice(word.lastIndexOf('/') + 1);
}

/** The program, if any, that will read the current word as code. */
function rereader({ words, word = '' }: Frame, template: string): string | undefined {
  const names = words.map(programName);
  const command = programName(words.find((earlier) => !PREFIX.test(earlier)) ?? '');
  if (READS_ALL_AS_CODE.test(command)) return command;
  const interpreter = names.filter((name) => INTERPRETER.test(name)).at(-1);
  const flag = words.filter((earlier) => earlier !== '--').at(-1) ?? '';
  if (
    interpreter &&
    (SHELL.test(interpreter) ? /^(-[a-z]*c[a-z]*|--command)$/ : /^(-[a-z]*[eEpr]|--eval)$/).test(flag)
  ) {
    return `${interpreter} ${flag}`;
  }
  // Bash runs the commands in `a[$(…)]` wherever it expects a number.
  const comparesNumbers = /\s-(eq|ne|lt|le|gt|ge)\s/.test(template);
  if ((comparesNumbers && command === '[[') || (command === '' && /^\w+\[[^\]]*$/.test(word))) return 'the shell';
  return undefined;
}

/** Follows the quoting of a command line as sh does, to know what each variable stands in. */
class Expansion {
  private output = '';
  private position = 0;
  private frame: Frame = { quote: '', openParentheses: 0, words: [] };
  private readonly outer: Frame[] = [];
  private hereDocumentFollows = false;
  /** What made the quoting of the rest uncertain. */
  private lostAt?: string;

  constructor(
    private readonly template: string,
    private readonly context: CommandContext,
    private readonly outerRereader?: string,
  ) {}

  run(): string {
    while (this.position < this.template.length) {
      const variable = variableAt(this.template, this.position, this.context);
      if (variable) this.substitute(variable);
      else this.step(this.template.slice(this.position));
    }
    return this.output;
  }

  private rereader(): string | undefined {
    return (
      this.outerRereader ?? [...this.outer, this.frame].map((frame) => rereader(frame, this.template)).find(Boolean)
    );
  }

  private substitute(variable: Variable): void {
    if (this.lostAt) {
      throw new YonderError(
        'invalid',
        `${variable.text} can't be quoted safely in or after ${this.lostAt}. Start the command with name=${variable.text}; and use "$name" there.`,
      );
    }
    const { quote, word = '' } = this.frame;
    const words = variable.words(word === '');
    const program = this.rereader();
    if (program) refuseUnlessPlain(variable, words, program, 'posix');
    this.output += quote + words.map((each) => quoteForShell(each, 'posix')).join(' ') + quote;
    this.position += variable.text.length;
    this.frame.word = word + (words.at(-1) ? '_' : '');
  }

  /** Copies `length` characters, which add `inWord` to the current word. */
  private copy(length: number, inWord?: string): void {
    this.output += this.template.slice(this.position, this.position + length);
    this.position += length;
    if (inWord !== undefined) this.frame.word = (this.frame.word ?? '') + inWord;
  }

  private step(rest: string): void {
    const { frame } = this;
    const character = rest.charAt(0);
    if (rest.startsWith('$$')) this.copy(2, '$$');
    else if (this.lostAt) this.copy(1);
    else if (character === frame.quote) this.setQuote('');
    else if (frame.quote === "'") this.inSingleQuotes(rest);
    else if (character === '\\') this.copy(2, rest[1] === '\n' ? undefined : rest.charAt(1));
    else if (/^[$<(]\\\n/.test(rest)) this.lostAt = 'a line that is continued in the middle of an operator';
    else if (character === '`') this.backticks(rest);
    else if (character === '$') this.dollar(rest);
    else if (frame.quote === '"') this.copy(1, character);
    else if (character === '"' || character === "'") this.setQuote(character);
    else if (character === '#' && frame.word === undefined) this.copy(rest.search(/\n|$/));
    else if (rest.startsWith('((')) this.skip(SIMPLE_ARITHMETIC, rest, '((…))');
    else if (' \t\n;&|<>()'.includes(character)) this.operator(rest);
    else this.copy(1, character);
  }

  /** To fish, a backslash before the closing quote escapes it, and a later value would stand outside its quotes. */
  private inSingleQuotes(rest: string): void {
    const [slashes = ''] = /^\\+/.exec(rest) ?? [];
    const endsQuote = rest[slashes.length] === "'" || variableAt(rest, slashes.length, this.context);
    if (slashes.length % 2 === 0 || !endsQuote || !rest.includes('${')) {
      this.copy(slashes.length || 1, slashes || rest.charAt(0));
      return;
    }
    this.output += `'${slashes}`;
    this.copy(slashes.length, slashes);
    this.output += "'";
  }

  private setQuote(quote: Frame['quote']): void {
    this.frame.quote = quote;
    this.copy(1, '');
  }

  private skip(simple: RegExp, rest: string, form: string): void {
    const found = simple.exec(rest);
    if (found) this.copy(found[0].length, '_');
    else this.lostAt = form;
  }

  private dollar(rest: string): void {
    if (rest.startsWith('$((')) this.skip(SIMPLE_ARITHMETIC, rest, '$((…))');
    else if (rest.startsWith('${')) this.skip(SIMPLE_PARAMETER, rest, "the shell's own ${…}");
    else if (rest.startsWith('$[')) this.lostAt = '$[…]';
    else if (rest.startsWith("$'") && this.frame.quote === '') this.skip(SIMPLE_ESCAPES, rest, "$'…'");
    else if (!rest.startsWith('$(')) this.copy(1, '$');
    else {
      this.copy(2, '_');
      this.outer.push(this.frame);
      this.frame = { quote: '', openParentheses: 0, words: [] };
    }
  }

  private operator(rest: string): void {
    const { frame } = this;
    const [operator = ''] = /^(<<<|<<|[<>]&|.)/s.exec(rest) ?? [];
    if (frame.word !== undefined) frame.words.push(frame.word);
    // Its patterns end in a `)` that closes nothing.
    if (frame.word === 'case' && this.outer.length > 0) this.lostAt = 'a case inside $(…)';
    frame.word = undefined;
    const inTest = frame.words.includes('[[') && !frame.words.includes(']]');
    if ('\n;&|()'.includes(operator) && !inTest) frame.words = [];
    if (operator === '<<') this.hereDocumentFollows = true;
    if (operator === '\n' && this.hereDocumentFollows) this.lostAt = 'a here-document';
    if (operator === '(') frame.openParentheses++;
    if (operator === ')' && frame.openParentheses-- === 0) this.frame = this.outer.pop() ?? frame;
    this.copy(operator.length);
  }

  /** Backticks that hold a variable are written as `$(…)`, in which quotes mean what they mean outside. */
  private backticks(rest: string): void {
    const [whole, escaped = ''] = /^`((?:[^`\\]|\\.)*)`/s.exec(rest) ?? [];
    if (!whole) {
      this.lostAt = 'a backtick that is not closed';
      return;
    }
    const inner = escaped.replace(this.frame.quote === '"' ? /\\([\\`$"])/g : /\\([\\`$])/g, '$1');
    const expansion = new Expansion(inner, this.context, this.rereader());
    const expanded = expansion.run();
    if (expanded === inner) {
      this.copy(whole.length, '_');
      return;
    }
    if (
      expansion.frame.quote !== '' ||
      expansion.outer.length > 0 ||
      expansion.frame.openParentheses !== 0 ||
      expansion.lostAt
    ) {
      throw new YonderError(
        'invalid',
        "The quoting between the command's backticks is not certain. Use $(…) in their place.",
      );
    }
    this.output += `$( ${expanded}${/[#\\]/.test(inner) ? '\n' : ' '})`;
    this.position += whole.length;
    this.copy(0, '_');
  }
}

export function expandForPosix(template: string, context: CommandContext): string {
  return new Expansion(template, context).run();
}
