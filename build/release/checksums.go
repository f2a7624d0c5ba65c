package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"aead.dev/minisign"

	"forge-studio/internal/update"
	"forge-studio/internal/version"
)

// writeChecksums lists this version's packages in dir. It signs the list only with the key that they trust.
func writeChecksums(dir, secretKey, publicKey string) error {
	sums := update.Checksums{Version: version.Number, Oldest: version.OldestToUpdate, Digests: map[string]string{}}
	names, _ := fs.Glob(os.DirFS(dir), "forge-studio*_"+version.Number+"_*")
	for _, name := range names {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			return err
		}
		sums.Digests[name] = fmt.Sprintf("%x", sha256.Sum256(data))
	}
	_ = os.Remove(filepath.Join(dir, update.SignatureName))
	if err := os.WriteFile(filepath.Join(dir, update.ChecksumsName), sums.Text(), 0o666); err != nil {
		return err
	}
	if secretKey == "" {
		fmt.Fprintln(os.Stderr, update.ChecksumsName, "is unsigned: UPDATE_SECRET_KEY is not set.")
		return nil
	}
	var key minisign.PrivateKey
	if err := key.UnmarshalText([]byte(secretKey)); err != nil {
		return fmt.Errorf("UPDATE_SECRET_KEY must be a minisign key without a password: %w", err)
	}
	signature := sums.Signature(key)
	if _, err := update.Verify(publicKey, sums.Text(), signature); err != nil {
		return errors.New("UPDATE_PUBLIC_KEY does not belong to UPDATE_SECRET_KEY, so nobody could install this release")
	}
	return os.WriteFile(filepath.Join(dir, update.SignatureName), signature, 0o666)
}

// writeKey makes a key pair, and never replaces an earlier one.
func writeKey(path string) (public string, err error) {
	publicKey, secretKey, err := minisign.GenerateKey(nil)
	if err != nil {
		return "", err
	}
	text, err := secretKey.MarshalText()
	if err != nil {
		return "", err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return "", err
	}
	_, err = file.Write(text)
	return publicKey.String(), errors.Join(err, file.Close())
}
