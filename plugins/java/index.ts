export { newAnnotation } from './annotation/wizard';
export { checkClasspathText, validateClasspathFile } from './classpath/check';
export { annotationCommand, checkCommand, classpathCommand, fieldCommand } from './commands';
export { newField } from './field/wizard';
export { checkFileName, checkFolderName } from './names/new-names';
