// Bulk data travels over the asset handler (internal/assets), by opaque id.

const PIECE_BYTES = 1 << 20

async function request(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init)
  if (!response.ok) throw new Error((await response.text()).trim())
  return response
}

export const thumbnailURL = (id: string) => `/data/thumbnail/${id}`

export const previewURL = (version: number, plane: number) => `/data/preview/${version}/${plane}`

/** One frame as a float32 NIfTI-1 file, on its own grid or on that of the image gridId. */
export async function fetchFrame(id: string, frame: number, gridId = ''): Promise<ArrayBuffer> {
  return (await request(`/data/voxels/${id}/${frame}?grid=${gridId}`)).arrayBuffer()
}

/** The voxels within what fetchFrame returns, in the file's order. */
export function voxelsOf(nifti: ArrayBuffer): Float32Array {
  const VOX_OFFSET_FIELD = 108
  return new Float32Array(nifti, new DataView(nifti).getFloat32(VOX_OFFSET_FIELD, true))
}

/** Sends bytes to Go, and returns the name by which a binding takes them. */
export async function upload(bytes: Uint8Array): Promise<string> {
  const name = crypto.getRandomValues(new Uint32Array(2)).join('-')
  // A Blob as the body crashes WebKitGTK, and WebView2 cuts large bodies.
  for (let offset = 0; offset < bytes.length; offset += PIECE_BYTES) {
    await request(`/data/upload/${name}/${offset}`, { method: 'PUT', body: bytes.slice(offset, offset + PIECE_BYTES) })
  }
  return name
}
