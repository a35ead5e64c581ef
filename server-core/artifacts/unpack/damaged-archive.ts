/** Thrown for an archive that is corrupt or cut short. */
export class DamagedArchive extends Error {}
