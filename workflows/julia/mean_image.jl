# Averages the frames of a float32 NIfTI series. Needs no package.
using ForgeStudio

function run(config_path::String)::Vector{String}
    config = forge_read_config(config_path)
    bytes = read(config["input_paths"][1])
    if length(bytes) < 352 || reinterpret(Int16, bytes[71:72])[1] != 16 || reinterpret(Float32, bytes[109:112])[1] != 352
        error("the input must be an uncompressed float32 NIfTI, as the built-in engine writes")
    end
    shape = Tuple(max.(Int.(reinterpret(Int16, bytes[43:50])), 1))
    series = reshape(reinterpret(Float32, bytes[353:352+4*prod(shape)]), shape)
    frames = (forge_param(config, "skip"; default = 0)+1):shape[4]
    isempty(frames) && error("skip leaves none of the $(shape[4]) frames")
    forge_log(:info, "averaging %d frames", length(frames))
    average = Float32.(sum(series[:, :, :, frames]; dims = 4) ./ length(frames))
    forge_image_preview("mean", 1, average)

    header = bytes[1:352]
    header[49:50] = reinterpret(UInt8, Int16[1])  # one frame
    path = joinpath(config["output_dir"], "mean.nii")
    write(path, header, average)
    return [path]
end
