import type { PasswordLogin, ServiceContext } from '../../app/api';
import { cancelled, hasCode } from '../../app/errors';
import { printable, printableLines } from '../../app/text/printable';
import { Answers, type Secret } from '../connectors/ssh/answers';
import { rememberField } from '../connectors/ssh/login/prompts';
import type { SecretStore } from '../connectors/ssh/secrets';
import { pluginState } from './plugin-state';

const MOST_TRIES = 3;

/** What one connector service is given. The passwords that it has seen accepted last as long as it does. */
export function serviceContext(
  { dataFolder, secrets }: { dataFolder: string; secrets?: SecretStore },
  connection: { name: string },
  pluginId: string,
): ServiceContext {
  const answers = new Answers(secrets);

  async function ask({ ui, signal, account, notice }: PasswordLogin, key: string, again: boolean): Promise<Secret> {
    const lines = [again && 'The last password was refused.', `Enter the password of ${printable(account)}.`, notice];
    const values = await ui.form(
      {
        title: `Log in to ${printable(connection.name)}`,
        message: printableLines(lines.filter(Boolean).join('\n')),
        fields: [{ id: 'password', label: 'Password', type: 'password' }, rememberField(answers)],
        submitLabel: 'Log In',
      },
      { signal },
    );
    if (!values) throw cancelled();
    return { key, text: String(values.password ?? ''), remember: values.remember === true };
  }

  return {
    state: pluginState(dataFolder),
    stillWorking: async () => {},
    async logIn(login) {
      const key = `password of ${login.account} (plug-in ${pluginId})`;
      for (let tries = 1; ; tries++) {
        const secret = (await answers.recall(key)) ?? (await ask(login, key, tries > 1));
        try {
          await login.attempt(secret.text);
          return await answers.accept(secret, (text) => void login.ui.message(text, 'warning'));
        } catch (error) {
          if (!hasCode(error, 'login-failed')) throw error;
          await answers.refuse(secret);
          if (tries === MOST_TRIES) throw error;
        }
      }
    },
  };
}
