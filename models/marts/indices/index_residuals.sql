{{ config(tags=['needs_indices']) }}

select
    index_name,
    fits.submodel,
    files.file,
    used.line,
    used.year,
    fits.observed,
    fits.fitted,
    fits.residual,
    fits.pearson_residual,
    fits.normal_quantile,
    fits.quantile_residual
from {{ ref('index_fits') }} as fits
inner join {{ ref('int_index_rows') }} as used using (index_name, row_id)
inner join {{ ref('stg_feed_files') }} as files using (file_number)
where fits.part = 'residuals'
order by index_name, fits.submodel, row_id
