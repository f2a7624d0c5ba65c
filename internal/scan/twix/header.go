package twix

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"forge-studio/internal/scan"
)

// protocol is the text of a measurement's header.
type protocol struct {
	ascconv
	x xprotocol
}

func newProtocol(buffers map[string][]byte) protocol {
	return protocol{parseASCCONV(buffers["MeasYaps"]), xprotocol{buffers["Dicom"], buffers["Config"], buffers["Meas"]}}
}

// header holds all that the text says. Channels and centres are in the records.
func (p protocol) header() scan.Header {
	h := scan.Header{
		Format:         scan.TWIX,
		Vendor:         "Siemens",
		Model:          p.x.text("ManufacturersModelName"),
		Software:       p.x.text("SoftwareVersions"),
		Protocol:       cmp.Or(p.ascconv["tProtocolName"], p.x.text("tProtocolName")),
		Sequence:       p.ascconv["tSequenceFileName"],
		FieldStrengthT: cmp.Or(p.x.number("flMagneticFieldStrength"), p.number("sProtConsistencyInfo.flNominalB0")),
		FrequencyHz:    p.number("sTXSPEC.asNucleusInfo[0].lFrequency"),
		Trajectory:     cmp.Or(map[int]string{2: "radial", 4: "spiral", 8: "blade"}[p.count("sKSpace.ucTrajectory")], "cartesian"),
		Conjugated:     true,
		Acceleration:   [2]int{max(p.count("sPat.lAccelFactPE"), 1), max(p.count("sPat.lAccelFact3D"), 1)},
		Slices:         max(p.count("sSliceArray.lSize"), 1),
		Repetitions:    p.count("lRepetitions") + 1,
		Phases:         max(p.count("sPhysioImaging.lPhases"), 1),
		Echoes:         max(p.count("lContrasts"), 1),
		Sets:           max(whole(p.x.number("NSetMeas")), 1),
		Averages:       max(p.count("lAverages"), 1),
		Subject:        p.subject(),
	}
	h.Platform = platform(p.ascconv["sProtConsistencyInfo.tBaselineString"], h.Software)
	h.Encoded, h.Recon = p.grids()
	// A Pulseq header describes the interpreter: its timings are dummies.
	if h.Unreliable = strings.Contains(strings.ToLower(h.Sequence), "pulseq"); h.Unreliable {
		return h
	}
	h.RepetitionMs, h.FlipDeg, h.Ramp = p.number("alTR[0]")/1000, p.number("adFlipAngleDegree[0]"), p.ramp()
	for i := range min(h.Echoes, 256) {
		if te := p.number(fmt.Sprintf("alTE[%d]", i)); te > 0 {
			h.EchoMs = append(h.EchoMs, te/1000)
		}
	}
	const inversionOff = 4
	if p.count("sPrepPulses.ucInversion") != inversionOff {
		h.InversionMs = p.number("alTI[0]") / 1000
	}
	return h
}

// platform takes VE11C from "N4_VE11C_LATEST_20160120", or else VE11 from "syngo MR E11".
func platform(baseline, software string) string {
	if parts := strings.Split(baseline, "_"); len(parts) > 1 {
		return parts[1]
	}
	release := software[strings.LastIndexByte(software, ' ')+1:]
	if release != "" && strings.ContainsRune("BCDE", rune(release[0])) {
		return "V" + release
	}
	return release
}

// grids gives the image square voxels, and k-space the same voxels over a larger field of view.
func (p protocol) grids() (encoded, recon scan.Space) {
	const slice, threeD = "sSliceArray.asSlice[0].", 4
	recon.FOVmm = [3]float64{p.number(slice + "dReadoutFOV"), p.number(slice + "dPhaseFOV"), p.number(slice + "dThickness")}
	recon.Matrix = [3]int{p.count("sKSpace.lBaseResolution"), p.count("sKSpace.lPhaseEncodingLines"), 1}
	if recon.FOVmm[0] > 0 && recon.FOVmm[1] > 0 {
		recon.Matrix[1] = whole(float64(recon.Matrix[0]) * recon.FOVmm[1] / recon.FOVmm[0])
	}
	oversampling := [3]float64{
		cmp.Or(p.x.number("flReadoutOSFactor"), 2),
		1 + cmp.Or(p.number("sKSpace.dPhaseOversamplingForDialog"), p.x.number("phaseOversampling")),
		1,
	}
	if p.count("sKSpace.ucDimension") == threeD { // a 2-D scan holds stale partitions
		recon.Matrix[2] = max(cmp.Or(p.count("sKSpace.lImagesPerSlab"), p.count("sKSpace.lPartitions")), 1)
		oversampling[2] += p.number("sKSpace.dSliceOversamplingForDialog")
	}
	fftLengths := [3]int{0, whole(p.x.number("iPEFTLength")), whole(p.x.number("i3DFTLength"))}
	if p.count("sKSpace.uc2DInterpolation") != 0 {
		fftLengths[1] /= 2
	}
	encoded = recon
	for axis, size := range recon.Matrix {
		if size == 0 || oversampling[axis] <= 1 {
			continue
		}
		encoded.Matrix[axis] = whole(float64(size) * oversampling[axis])
		// The scanner rounds in its own way, and its FFT length says how.
		if own := fftLengths[axis]; own >= size && max(own-encoded.Matrix[axis], encoded.Matrix[axis]-own) <= 2 {
			encoded.Matrix[axis] = own
		}
		encoded.FOVmm[axis] *= float64(encoded.Matrix[axis]) / float64(size)
	}
	return encoded, recon
}

func (p protocol) ramp() *scan.Ramp {
	const trapezoid = 2
	if p.x.number("alRegridMode") != trapezoid {
		return nil
	}
	up := p.x.number("alRegridRampupTime")
	return &scan.Ramp{
		RampUp:   up,
		FlatTop:  p.x.number("alRegridFlattopTime"),
		RampDown: cmp.Or(p.x.number("alRegridRampdownTime"), up),
		Delay:    p.x.number("alRegridDelaySamplesTime"),
		Duration: p.x.number("aflRegridADCDuration"),
	}
}

func (p protocol) subject() scan.Subject {
	s := scan.Subject{
		Name:        p.x.text("tPatientName", "PatientName", "PatientsName"),
		ID:          p.x.text("PatientID"),
		BirthDate:   p.x.text("PatientBirthDay"),
		Sex:         map[string]string{"1": "F", "2": "M", "3": "O"}[p.x.text("lPatientSex", "PatientSex")],
		WeightKg:    p.x.number("flUsedPatientWeight"),
		Position:    p.x.text("tPatientPosition", "PatientPosition"),
		Institution: p.x.text("InstitutionName"),
		StudyUID:    p.x.text("StudyInstanceUID"),
		FrameUID:    p.x.text("FrameOfReference"),
	}
	// The frame of reference is made when the patient is placed, and has that moment in its UID.
	for part := range strings.SplitSeq(s.FrameUID, ".") {
		if _, err := time.Parse("20060102150405", part[:min(len(part), 14)]); err == nil {
			s.StudyDate, s.StudyTime = part[:8], part[8:14]
		}
	}
	return s
}
