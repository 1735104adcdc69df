/** The key of `plugin.json` for each extension point of our own, and the XML elements that it holds. */
export const POINT_ELEMENTS = {
  popupMenus: ['objectContribution', 'viewerContribution'],
  propertyPages: ['page'],
  subsystemConfigurations: ['configuration', 'factory'],
  systemTypes: ['systemType', 'type'],
  sharedObjectFactory: ['sharedObjectFactory'],
  consolePatternMatchListeners: ['consolePatternMatchListener'],
  buildHooks: ['buildHook', 'build-hook'],
  nameValidators: ['nameValidator'],
  saveValidators: ['saveValidator'],
  cliCommands: ['command'],
};

export type OwnPoint = keyof typeof POINT_ELEMENTS;

const OWNERS =
  /^(yonder|org\.eclipse\.(ui\.console|ui|rse\.ui|rse\.core|ecf\.sharedobject|ecf)|com\.ibm\.etools\.systems\.core)\./;

/** Which of our points an id of RSE, Eclipse or ECF stands for. The bare key also does. */
export function ownPoint(id: string): OwnPoint | undefined {
  const name = id.trim().toLowerCase().replace(OWNERS, '');
  if (name === 'org.eclipse.mtj.core.mtjbuildhook') return 'buildHooks';
  return (Object.keys(POINT_ELEMENTS) as OwnPoint[]).find((key) => key.toLowerCase() === name);
}

const JET_POINTS = /^org\.eclipse\.jet\.(?=(ta[gb]Libraries|xpathFunctions|modelLoaders|modelInspectors)$)/;

/** The id that a bundled plug-in declares a point of Eclipse under. JET's reference has `tabLibraries`. */
export function declaredId(id: string): string {
  return JET_POINTS.test(id) ? id.replace(JET_POINTS, 'yonder.generate.').replace('.tabL', '.tagL') : id;
}

/** Whether a point belongs to a part of Eclipse, rather than to some other plug-in of ours. */
export function isEclipsePoint(id: string): boolean {
  return /^(org\.eclipse|com\.ibm)\./.test(id);
}
