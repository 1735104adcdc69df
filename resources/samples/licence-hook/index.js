const LICENCE = 'EPLV1.0.txt';

async function copyLicence(project, monitor) {
  const { files, outputFolder } = project;
  const { signal } = monitor;
  const licence = await files.readFile(LICENCE, { signal }).catch((error) => {
    if (error.code !== 'not-found') throw error;
  });
  if (!licence || outputFolder === project.path) return;
  monitor.report({ message: `Copying ${LICENCE} to the output folder` });
  await project.makeOutputFolder();
  await files.writeFile(`${outputFolder}/${LICENCE}`, licence, { signal });
}

/** @type {import('../../../app/api').BuildHook} */
exports.licenceHook = {
  async buildStateChanged(project, state, monitor) {
    if (state !== 'PRE_PACKAGING') return;
    await copyLicence(project, monitor);
    if (!project.descriptor) return;
    monitor.report({ message: 'Naming the licence in the descriptor' });
    await project.descriptor.set('License', 'EPLv1.0');
    await project.descriptor.save();
  },
};
