package main

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"forge-studio/internal/testtool"
	"forge-studio/internal/update"
	"forge-studio/internal/version"
)

func read(t *testing.T, path ...string) []byte {
	return []byte(testtool.Read(t, filepath.Join(path...)))
}

func TestTheUpdaterAcceptsWhatIsSigned(t *testing.T) {
	dir, keys := t.TempDir(), t.TempDir()
	public, err := writeKey(filepath.Join(keys, "key"))
	testtool.Must(t, err)
	other, err := writeKey(filepath.Join(keys, "other"))
	testtool.Must(t, err)
	testtool.Must(t, run([]string{"archive", "cli", "linux", "arm64", "../linux", dir}))
	if writeChecksums(dir, string(read(t, keys, "key")), other) == nil {
		t.Error("a release was signed with a key that its binaries do not trust")
	}
	testtool.Must(t, writeChecksums(dir, string(read(t, keys, "key")), public))
	sums, err := update.Verify(public, read(t, dir, update.ChecksumsName), read(t, dir, update.SignatureName))
	testtool.Must(t, err)
	name := update.ArchiveName(false, version.Number, "linux", "arm64")
	if sums.Version != version.Number || sums.Oldest != version.OldestToUpdate || sums.Digests[name] != fmt.Sprintf("%x", sha256.Sum256(read(t, dir, name))) {
		t.Errorf("got %+v", sums)
	}
}

func TestWindowsSigning(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the Windows packages are signed on Linux")
	}
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	testtool.Must(t, os.WriteFile(in("main.go"), []byte("package main\nfunc main() {}"), 0o666))
	testtool.Run(t, "env", "CGO_ENABLED=0", "GOOS=windows", "GOARCH=amd64", "go", "build", "-o", in("app.exe"), in("main.go"))
	testtool.Must(t, addResources("../appicon.png", in("app.exe")))
	testtool.Run(t, "openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=Test", "-addext", "extendedKeyUsage=codeSigning", "-keyout", in("key"), "-out", in("cert"))
	p12 := testtool.Run(t, "openssl", "pkcs12", "-export", "-inkey", in("key"), "-in", in("cert"), "-passout", "pass:two words")
	sign := func(certificate, password string) (string, error) {
		command := exec.Command("../windows/sign.sh", in("app.exe"))
		command.Env = append(command.Environ(), "WINDOWS_CERTIFICATE="+certificate, "WINDOWS_CERTIFICATE_PASSWORD="+password, "WINDOWS_TIMESTAMP_URL=")
		said, err := command.CombinedOutput()
		return string(said), err
	}
	verifies := func() bool {
		return exec.Command("osslsigncode", "verify", "-CAfile", in("cert"), "-in", in("app.exe")).Run() == nil
	}

	if said, err := sign("", ""); err != nil || !strings.Contains(said, "is unsigned") || verifies() {
		t.Errorf("without a certificate: %v, %s", err, said)
	}
	if _, err := sign(base64.StdEncoding.EncodeToString(p12), "wrong"); err == nil {
		t.Error("a wrong password did not fail the build")
	}
	if said, err := sign(base64.StdEncoding.EncodeToString(p12), "two words"); err != nil || !verifies() {
		t.Fatalf("the signature does not verify: %v, %s", err, said)
	}
	signed := read(t, in("app.exe"))
	signed[len(signed)/2]++
	if testtool.Must(t, os.WriteFile(in("app.exe"), signed, 0o666)); verifies() {
		t.Error("a changed program still verifies")
	}
}
