// What the classes of plugin.json name.
export { inWindow } from '../host/actions';
export { copyFiles, cutFiles, download, duplicateFiles, pasteFiles, upload } from './copy';
export { newFile, newFolder, newLink } from './create';
export { deleteFiles, deleteFilesForGood, folderSize } from './delete';
export { permissions } from './permissions';
export { synchronize } from './synchronize';
