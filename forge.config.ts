import { MakerDeb } from '@electron-forge/maker-deb';
import { MakerZIP } from '@electron-forge/maker-zip';
import { FusesPlugin } from '@electron-forge/plugin-fuses';
import type { ForgeConfig } from '@electron-forge/shared-types';
import { completeApp, isLeftOut } from './electron/packaging/contents';
import { fuses } from './electron/packaging/fuses';
import { APP_ID, EXECUTABLE, fileTypes, ICON } from './electron/packaging/identity';

const DEBIAN = 'electron/packaging/debian';

const config: ForgeConfig = {
  outDir: process.env.DM_STUDIO_OUT,
  packagerConfig: {
    executableName: EXECUTABLE,
    appBundleId: APP_ID,
    appCategoryType: 'public.app-category.developer-tools',
    icon: ICON,
    asar: false,
    prune: false,
    ignore: isLeftOut,
    // For a machine that can't download Electron: a folder that has its zip.
    electronZipDir: process.env.DM_STUDIO_ELECTRON_ZIPS,
    extendInfo: {
      CFBundleDocumentTypes: fileTypes.map(({ extension, name }) => ({
        CFBundleTypeName: name,
        CFBundleTypeExtensions: [extension],
        CFBundleTypeRole: 'Viewer',
      })),
    },
  },
  hooks: { packageAfterCopy: (_config, app, _electronVersion, platform) => completeApp(app, platform) },
  plugins: [new FusesPlugin(fuses)],
  makers: [
    new MakerZIP(),
    new MakerDeb({
      options: {
        bin: 'resources/app/bin/dm-studio',
        section: 'devel',
        categories: ['Development'],
        productDescription:
          'A desktop application server for WARs, OSGi bundles, PARs, plans, Node applications and static sites.',
        icon: 'resources/icon.png',
        mimeType: fileTypes.map(({ mediaType }) => mediaType),
        desktopTemplate: `${DEBIAN}/desktop.ejs`,
        scripts: { postinst: `${DEBIAN}/postinst`, prerm: `${DEBIAN}/prerm` },
        depends: ['shared-mime-info', 'libasound2t64 | libasound2'],
        suggests: ['default-jre-headless', 'npm'],
        // xz would take minutes. The maker passes this option on, though its type lacks it.
        ...{ compression: 'zstd' },
      },
    }),
  ],
};

export default config;
