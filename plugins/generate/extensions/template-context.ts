// What a custom tag is given.
import type { Severity, TemplateContext, XPathContextExtender, XPathQuery } from '../../../app/api';
import { ModelNode } from '../model/node';
import type { Tag } from '../run/tag';
import type { Exchange } from './exchange';

function extenderFor({ xpath }: Tag, exchange: Exchange): XPathContextExtender {
  const node = (given: unknown): ModelNode => exchange.nodeOf(given);
  const lend = <Other>(value: ModelNode | Other) => (value instanceof ModelNode ? exchange.lend(value) : value);
  const query = (args: XPathQuery): [string, ModelNode?] =>
    args.length === 1 ? [String(args[0])] : [String(args[1]), node(args[0])];
  return {
    resolve: async (...args) => (await xpath.resolve(...query(args))).map(lend),
    resolveSingle: async (...args) => lend(await xpath.resolveSingle(...query(args))),
    resolveAsString: async (...args) => xpath.resolveAsString(...query(args)),
    resolveTest: async (...args) => xpath.resolveTest(...query(args)),
    resolveAsObject: async (...args) => exchange.send(await xpath.resolveAsObject(...query(args))),
    resolveDynamic: async (...args) => xpath.resolveDynamic(...query(args)),
    async resolveVariable(name) {
      const value = xpath.resolveVariable(name);
      return value === null ? null : exchange.send(value);
    },
    currentXPathContextObject: async () => exchange.lend(xpath.currentXPathContextObject()),
    pushXPathContextObject: async (given) => xpath.pushXPathContextObject(node(given)),
    popXPathContextObject: async () => exchange.lend(xpath.popXPathContextObject()),
    getContent: async (value) => xpath.getContent(await exchange.receive(value)),
    getAttributeValue: async (given, name) => xpath.getAttributeValue(node(given), name),
    setAttribute: async (given, name, value) => xpath.setAttribute(node(given), String(name), String(value)),
    removeAttribute: async (given, name) => xpath.removeAttribute(node(given), name),
    addElement: async (parent, name) => exchange.lend(xpath.addElement(node(parent), String(name))),
    addTextElement: async (parent, name, text, asCData) =>
      exchange.lend(xpath.addTextElement(node(parent), String(name), String(text), asCData)),
    removeElement: async (element) => xpath.removeElement(node(element)),
    copyElement: async (source, parent, name, recursive) =>
      exchange.lend(xpath.copyElement(node(source), node(parent), String(name), recursive)),
    addCustomFunctions: async (list) =>
      xpath.addCustomFunctions(
        list.map((one) => [one.name, exchange.adoptFunction(async () => one.function, one.minArgs, one.maxArgs)]),
      ),
  };
}

export function contextFor(tag: Tag, exchange: Exchange): TemplateContext {
  const { variables, log, budget } = tag.context;
  return {
    xpath: extenderFor(tag, exchange),
    setVariable: async (name, value) => void variables.set(name, await exchange.receive(value)),
    removeVariable: async (name) => void variables.delete(name),
    async log(given, message) {
      const severity: Severity = given === 'error' || given === 'warning' ? given : 'info';
      if (severity === 'error') tag.setting.sheet.failed = true;
      log.add(severity, String(message), tag.origin);
    },
    isCanceled: async () => budget.signal.aborted,
    checkCanceled: async () => budget.checkCanceled(),
  };
}
