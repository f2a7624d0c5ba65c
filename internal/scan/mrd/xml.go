package mrd

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"forge-studio/internal/scan"
)

// document is the part of the ISMRMRD header that we use.
type document struct {
	Name      string `xml:"subjectInformation>patientName"`
	ID        string `xml:"subjectInformation>patientID"`
	BirthDate string `xml:"subjectInformation>patientBirthdate"`
	Sex       string `xml:"subjectInformation>patientGender"`
	WeightKg  number `xml:"subjectInformation>patientWeight_kg"`
	StudyDate string `xml:"studyInformation>studyDate"`
	StudyTime string `xml:"studyInformation>studyTime"`
	StudyUID  string `xml:"studyInformation>studyInstanceUID"`

	Position string `xml:"measurementInformation>patientPosition"`
	Protocol string `xml:"measurementInformation>protocolName"`
	Sequence string `xml:"measurementInformation>sequenceName"`
	FrameUID string `xml:"measurementInformation>frameOfReferenceUID"`

	Vendor      string `xml:"acquisitionSystemInformation>systemVendor"`
	Model       string `xml:"acquisitionSystemInformation>systemModel"`
	FieldT      number `xml:"acquisitionSystemInformation>systemFieldStrength_T"`
	Institution string `xml:"acquisitionSystemInformation>institutionName"`
	FrequencyHz number `xml:"experimentalConditions>H1resonanceFrequency_Hz"`

	Encodings []encoding `xml:"encoding"`

	TR           []number `xml:"sequenceParameters>TR"`
	TE           []number `xml:"sequenceParameters>TE"`
	TI           []number `xml:"sequenceParameters>TI"`
	Flip         []number `xml:"sequenceParameters>flipAngle_deg"`
	SequenceType string   `xml:"sequenceParameters>sequence_type"`
}

type encoding struct {
	Encoded    space  `xml:"encodedSpace"`
	Recon      space  `xml:"reconSpace"`
	Line       limit  `xml:"encodingLimits>kspace_encoding_step_1"`
	Partition  limit  `xml:"encodingLimits>kspace_encoding_step_2"`
	Average    limit  `xml:"encodingLimits>average"`
	Slice      limit  `xml:"encodingLimits>slice"`
	Contrast   limit  `xml:"encodingLimits>contrast"`
	Phase      limit  `xml:"encodingLimits>phase"`
	Repetition limit  `xml:"encodingLimits>repetition"`
	Set        limit  `xml:"encodingLimits>set"`
	Trajectory string `xml:"trajectory"`

	Integers []parameter `xml:"trajectoryDescription>userParameterLong"`
	Reals    []parameter `xml:"trajectoryDescription>userParameterDouble"`

	LineStep      number `xml:"parallelImaging>accelerationFactor>kspace_encoding_step_1"`
	PartitionStep number `xml:"parallelImaging>accelerationFactor>kspace_encoding_step_2"`
}

type space struct {
	Matrix triple `xml:"matrixSize"`
	FOV    triple `xml:"fieldOfView_mm"`
}

type triple struct {
	X number `xml:"x"`
	Y number `xml:"y"`
	Z number `xml:"z"`
}

type limit struct {
	Minimum number `xml:"minimum"`
	Maximum number `xml:"maximum"`
	Centre  number `xml:"center"`
}

type parameter struct {
	Name  string `xml:"name"`
	Value number `xml:"value"`
}

// number is zero where its text is empty or not a number.
type number float64

func (n *number) UnmarshalText(text []byte) error {
	if value, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err == nil && math.Abs(value) < 1e30 {
		*n = number(value)
	}
	return nil
}

func (n number) count() int { return int(math.Round(min(max(float64(n), 0), math.MaxInt32))) }

func (c *container) document(name string) (*document, error) {
	d, err := c.group.Dataset(name)
	if err != nil {
		return nil, err
	}
	text, err := d.Text()
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(strings.NewReader(scan.Text(text)))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	doc := &document{}
	if err := decoder.Decode(doc); err != nil {
		// The parser's own words could quote the patient's name.
		line, _ := decoder.InputPos()
		return nil, fmt.Errorf("its ISMRMRD header is not valid XML (line %d)", line)
	}
	if len(doc.Encodings) == 0 {
		return nil, errors.New("its XML header has no encoding, which we expected of ISMRMRD")
	}
	return doc, nil
}
