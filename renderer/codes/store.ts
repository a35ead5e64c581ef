import { create } from 'zustand';

export const useCodesStore = create(() => ({ filter: '' }));
