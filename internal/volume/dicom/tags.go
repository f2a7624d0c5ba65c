package dicom

// The attributes that we write, from the data dictionary (PS3.6).
var (
	fileMetaLength    = tag{0x0002_0000, "UL"}
	fileMetaVersion   = tag{0x0002_0001, "OB"}
	mediaClassUID     = tag{0x0002_0002, "UI"}
	mediaInstanceUID  = tag{0x0002_0003, "UI"}
	transferSyntaxUID = tag{0x0002_0010, "UI"}
	implementationUID = tag{0x0002_0012, "UI"}

	characterSet          = tag{0x0008_0005, "CS"}
	imageType             = tag{0x0008_0008, "CS"}
	classUID              = tag{0x0008_0016, "UI"}
	instanceUID           = tag{0x0008_0018, "UI"}
	studyDate             = tag{0x0008_0020, "DA"}
	studyTime             = tag{0x0008_0030, "TM"}
	accessionNumber       = tag{0x0008_0050, "SH"}
	modality              = tag{0x0008_0060, "CS"}
	manufacturer          = tag{0x0008_0070, "LO"}
	institutionName       = tag{0x0008_0080, "LO"}
	referringPhysician    = tag{0x0008_0090, "PN"}
	seriesDescription     = tag{0x0008_103e, "LO"}
	modelName             = tag{0x0008_1090, "LO"}
	derivationDescription = tag{0x0008_2111, "ST"}

	patientName            = tag{0x0010_0010, "PN"}
	patientID              = tag{0x0010_0020, "LO"}
	patientBirthDate       = tag{0x0010_0030, "DA"}
	patientSex             = tag{0x0010_0040, "CS"}
	patientWeight          = tag{0x0010_1030, "DS"}
	identityRemoved        = tag{0x0012_0062, "CS"}
	deidentificationMethod = tag{0x0012_0063, "LO"}

	scanningSequence     = tag{0x0018_0020, "CS"}
	sequenceVariant      = tag{0x0018_0021, "CS"}
	scanOptions          = tag{0x0018_0022, "CS"}
	acquisitionType      = tag{0x0018_0023, "CS"}
	sliceThickness       = tag{0x0018_0050, "DS"}
	repetitionTime       = tag{0x0018_0080, "DS"}
	echoTime             = tag{0x0018_0081, "DS"}
	inversionTime        = tag{0x0018_0082, "DS"}
	imagingFrequency     = tag{0x0018_0084, "DS"}
	echoNumber           = tag{0x0018_0086, "IS"}
	fieldStrength        = tag{0x0018_0087, "DS"}
	spacingBetweenSlices = tag{0x0018_0088, "DS"}
	echoTrainLength      = tag{0x0018_0091, "IS"}
	softwareVersions     = tag{0x0018_1020, "LO"}
	protocolName         = tag{0x0018_1030, "LO"}
	flipAngle            = tag{0x0018_1314, "DS"}
	patientPosition      = tag{0x0018_5100, "CS"}

	studyUID          = tag{0x0020_000d, "UI"}
	seriesUID         = tag{0x0020_000e, "UI"}
	studyID           = tag{0x0020_0010, "SH"}
	seriesNumber      = tag{0x0020_0011, "IS"}
	acquisitionNumber = tag{0x0020_0012, "IS"}
	instanceNumber    = tag{0x0020_0013, "IS"}
	imagePosition     = tag{0x0020_0032, "DS"}
	imageOrientation  = tag{0x0020_0037, "DS"}
	frameUID          = tag{0x0020_0052, "UI"}
	laterality        = tag{0x0020_0060, "CS"}
	temporalPosition  = tag{0x0020_0100, "IS"}
	temporalPositions = tag{0x0020_0105, "IS"}
	positionReference = tag{0x0020_1040, "LO"}
	sliceLocation     = tag{0x0020_1041, "DS"}

	samplesPerPixel     = tag{0x0028_0002, "US"}
	photometric         = tag{0x0028_0004, "CS"}
	rows                = tag{0x0028_0010, "US"}
	columns             = tag{0x0028_0011, "US"}
	pixelSpacing        = tag{0x0028_0030, "DS"}
	bitsAllocated       = tag{0x0028_0100, "US"}
	bitsStored          = tag{0x0028_0101, "US"}
	highBit             = tag{0x0028_0102, "US"}
	pixelRepresentation = tag{0x0028_0103, "US"}
	windowCentre        = tag{0x0028_1050, "DS"}
	windowWidth         = tag{0x0028_1051, "DS"}
	rescaleIntercept    = tag{0x0028_1052, "DS"}
	rescaleSlope        = tag{0x0028_1053, "DS"}
	rescaleType         = tag{0x0028_1054, "LO"}
	windowFunction      = tag{0x0028_1056, "CS"}
	pixelData           = tag{0x7fe0_0010, "OW"}
)
