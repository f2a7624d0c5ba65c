import { createSlice } from '@reduxjs/toolkit'
export const batchSlice = createSlice({ name: 'batch', initialState: {}, reducers: {} })
