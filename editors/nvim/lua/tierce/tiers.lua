-- Manages the split window that draws the tiers around the cursor of whichever formula is being edited.
local server = require('tierce.server')

local M = {}

local NAME = 'tierce://tiers'

---@type integer?
local picture
-- Replies can overtake one another, and only the one to the last request counts.
local requests = 0

---@param buffer integer
---@param content string
local function fill(buffer, content)
  local lines = vim.split(content, '\n', { trimempty = true })
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
  -- Fitting only once keeps the windows still, and respects a later resize.
  local window = vim.fn.bufwinid(buffer)
  if window ~= -1 and vim.b[buffer].tierce_fits_height then
    vim.b[buffer].tierce_fits_height = false
    vim.api.nvim_win_set_height(window, math.min(#lines + 1, math.floor(vim.o.lines * 2 / 3)))
  end
end

local function redraw()
  local source = vim.api.nvim_get_current_buf()
  local client = server.of(source)
  if not client then
    return
  end
  requests = requests + 1
  local request = requests
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  client:request('tierce/show', vim.tbl_extend('error', params, { format = 'text' }), function(_, shown)
    if shown and request == requests and picture and vim.api.nvim_buf_is_valid(picture) then
      fill(picture, shown.content)
    end
  end, source)
end

---@param is_vertical boolean
local function open(is_vertical)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, NAME)
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].modeline = false
  vim.b[buffer].tierce_fits_height = not is_vertical
  local side = is_vertical and 'right' or 'below'
  local window = vim.api.nvim_open_win(buffer, false, { split = side, style = 'minimal' })
  vim.wo[window][0].wrap = false
  vim.bo[buffer].filetype = 'tierce-tiers'
  vim.keymap.set('n', 'q', '<Cmd>TierceShow<CR>', { buffer = buffer, desc = 'Close the picture' })
  picture = buffer

  local group = vim.api.nvim_create_augroup('tierce.tiers', {})
  local moves = { 'CursorMoved', 'CursorMovedI', 'BufEnter' }
  vim.api.nvim_create_autocmd(moves, { group = group, callback = redraw })
  vim.api.nvim_create_autocmd('User', { group = group, pattern = 'TierceStatus', callback = redraw })
  vim.api.nvim_create_autocmd('BufWipeout', {
    group = group,
    buffer = buffer,
    callback = function()
      picture = nil
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  redraw()
end

---@param is_vertical boolean
function M.toggle(is_vertical)
  if picture and vim.api.nvim_buf_is_valid(picture) then
    vim.api.nvim_buf_delete(picture, { force = true })
  elseif server.needed_for(vim.api.nvim_get_current_buf()) then
    open(is_vertical)
  end
end

return M
