/** An archive that is not whole. */
export class DamagedArchive extends Error {}
