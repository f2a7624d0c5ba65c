package bridge

import "forge-studio/internal/update"

// UpdateStatus says how far an update has come.
func (a *API) UpdateStatus() update.Status { return a.studio.UpdateStatus() }

// CheckForUpdate looks for a newer release now.
func (a *API) CheckForUpdate() (update.Status, error) { return a.studio.CheckForUpdate(a.ctx) }

// DownloadUpdate returns when the release has been fetched and verified.
func (a *API) DownloadUpdate() error { return a.studio.DownloadUpdate(a.ctx) }

// CancelUpdate stops the download.
func (a *API) CancelUpdate() { a.studio.CancelUpdate() }

// InstallUpdate readies the release and closes the window, after which the new version starts.
func (a *API) InstallUpdate() error {
	err := a.studio.InstallUpdate(a.ctx)
	if err == nil {
		a.host.Quit()
	}
	return err
}
