/** electron-builder only wraps what Forge has packaged, so the contents and the fuses are decided once. */
import type { Configuration } from 'electron-builder';
import { APP_ID, EXECUTABLE, fileTypes, ICON } from './identity';

const config: Configuration = {
  appId: APP_ID,
  executableName: EXECUTABLE,
  artifactName: '${name}-${version}-${arch}.${ext}',
  directories: { output: 'out/installers' },
  publish: null,
  fileAssociations: fileTypes.map(({ extension, name, mediaType }) => ({
    ext: extension,
    name,
    description: name,
    mimeType: mediaType,
  })),
  linux: { target: 'AppImage', category: 'Development', icon: 'resources/icon.png', syncDesktopName: true },
  win: { target: 'nsis', icon: `${ICON}.ico` },
  // electron-builder documents file associations as working only in an installation for all users.
  nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
  mac: { target: 'dmg', icon: `${ICON}.icns` },
};

export default config;
