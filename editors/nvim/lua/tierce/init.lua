-- The functions that users' configurations may call. See `:help tierce-api`.
local M = {}

---Returns the verdict on the buffer's present text or on a generator's formula, or nil if there is none.
---@param buffer? integer The current buffer by default.
---@return tierce.Verdict?
function M.verdict(buffer)
  if buffer == nil or buffer == 0 then
    buffer = vim.api.nvim_get_current_buf()
  end
  return require('tierce.status').of(buffer)
end

---Returns the current buffer's verdict in 'statusline' syntax, or an empty string if it has none.
---@return string
function M.statusline()
  local verdict = M.verdict()
  return verdict and (verdict.text:gsub('%%', '%%%%')) or ''
end

return M
