import { createSlice } from '@reduxjs/toolkit'
export const updaterSlice = createSlice({ name: 'updater', initialState: {}, reducers: {} })
