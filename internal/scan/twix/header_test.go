package twix

import (
	"encoding/json"
	"slices"
	"testing"

	"forge-studio/internal/scan"
)

const sampleXProtocol = `<ParamString."tPatientName">  { }
<ParamString."PatientName">{ <Visible> "true" <MinSize> 1 "M` + "\xfc" + `ller^{A}" }
<ParamString."SoftwareVersions">{ "syngo MR XA61" }
<ParamString."FrameOfReference"> { "1.3.12.2.1107.5.2.19.1.1.20210622151635693.0.0.0" }
<ParamDouble."phaseOversampling">  { <Precision> 6 }
<ParamDouble."flMagneticFieldStrength">  { <LimitRange> { "0" "9" } <Precision> 6 2.893620 }
<ParamLong."alRegridMode"> { 2 1 } <ParamLong."alRegridRampupTime">{160 0}`

const sampleASCCONV = `tProtocolName	 = 	""a = b #1""
tSequenceFileName = "%SiemensSeq%\tse"
alTR[0] = 2.5e+006
alTE.__attribute__.size = 128
alTE[0] = "5000"
alTE[1] = 0x2710  # hex
alTE[2] = 99
lContrasts = 2
lAverages =
adFlipAngleDegree[0] = nan
sKSpace.ucTrajectory = 0x4
`

func TestHeaderValues(t *testing.T) {
	h := must(openBytes(encodeFile(true, baseProtocol+sampleASCCONV, sampleXProtocol, imaging(2)), 0)).Header
	for name, right := range map[string]bool{
		"protocol":   h.Protocol == "a = b #1" && h.Sequence == `%SiemensSeq%\tse`,
		"timing":     h.RepetitionMs == 2500 && slices.Equal(h.EchoMs, []float64{5, 10}),
		"absent":     h.Averages == 1 && h.FlipDeg == 0 && h.FrequencyHz == 0,
		"system":     h.FieldStrengthT == 2.89362 && h.Platform == "XA61" && h.Conjugated,
		"trajectory": h.Trajectory == "spiral" && h.Ramp != nil && h.Ramp.RampUp == 160,
		"subject":    h.Subject.Name == "Müller^{A}" && h.Subject.StudyDate == "20210622" && h.Subject.StudyTime == "151635",
	} {
		if !right {
			t.Errorf("%s is wrong in %+v", name, h)
		}
	}
}

func TestGrids(t *testing.T) {
	const slab = `sKSpace.lBaseResolution = 100
sKSpace.lPhaseEncodingLines = 60
sKSpace.dPhaseResolution = 0.75
sKSpace.lPartitions = 22
sKSpace.lImagesPerSlab = 20
sSliceArray.asSlice[0].dReadoutFOV = 200
sSliceArray.asSlice[0].dPhaseFOV = 160
sSliceArray.asSlice[0].dThickness = 40
`
	space := func(x, y, z int, depth float64) scan.Space {
		return scan.Space{Matrix: [3]int{x, y, z}, FOVmm: [3]float64{2 * float64(x), 2 * float64(y), depth}}
	}
	for name, c := range map[string]struct {
		ascconv, meas  string
		encoded, recon scan.Space
	}{
		"stale partitions": {"sKSpace.ucDimension = 2\n", "", space(200, 80, 1, 40), space(100, 80, 1, 40)},
		"oversampled slab": {
			"sKSpace.ucDimension = 4\nsKSpace.dPhaseOversamplingForDialog = 0.25\nsKSpace.dSliceOversamplingForDialog = 0.5\n",
			`<ParamDouble."flReadoutOSFactor">{ 1 }`, space(100, 100, 30, 60), space(100, 80, 20, 40),
		},
		"the scanner's rounding, interpolated": {
			"sKSpace.uc2DInterpolation = 0x1\n", `<ParamDouble."phaseOversampling">{ 0.24 } <ParamLong."iPEFTLength">{ 200 }`,
			space(200, 100, 1, 40), space(100, 80, 1, 40),
		},
	} {
		h := must(openBytes(encodeFile(true, slab+c.ascconv, c.meas, imaging(2)), 0)).Header
		if h.Encoded != c.encoded || h.Recon != c.recon {
			t.Errorf("%s: got %v and %v", name, h.Encoded, h.Recon)
		}
	}
}

func TestPulseqIsSizedByItsRecords(t *testing.T) {
	lines := imaging(12)
	lines[0].centre = 0
	const pulseq = "tSequenceFileName = \"%CustomerSeq%\\PULSEQ\"\nsKSpace.ucDimension = 4\nsKSpace.lPartitions = 8\nalTR[0] = 100000\n"
	h := must(openBytes(encodeFile(false, baseProtocol+pulseq, `<ParamDouble."flReadoutOSFactor">{ 1 }`, lines), 0)).Header
	if !h.Unreliable || h.Recon.Matrix != [3]int{8, 12, 1} || h.CentreLine != -1 || h.RepetitionMs != 0 {
		t.Errorf("got %+v", h)
	}
}

// checkHeader fails on a value that is not finite, which `info --json` could not print.
func checkHeader(t *testing.T, buffers map[string][]byte) {
	if _, err := json.Marshal(newProtocol(buffers).header()); err != nil {
		t.Fatal(err)
	}
}

func FuzzASCCONV(f *testing.F) {
	f.Add([]byte("### ASCCONV BEGIN ###\n" + baseProtocol + sampleASCCONV + "### ASCCONV END ###"))
	f.Fuzz(func(t *testing.T, text []byte) { checkHeader(t, map[string][]byte{"MeasYaps": text}) })
}

func FuzzXProtocol(f *testing.F) {
	f.Add([]byte(sampleXProtocol))
	f.Fuzz(func(t *testing.T, text []byte) { checkHeader(t, map[string][]byte{"Meas": text}) })
}
