-- Notices that another program has written a formula's file, and reloads the buffer if nothing is lost by
-- that.
local server = require('tierce.server')

local M = {}

-- Polling finds what the system does not report, such as a new folder in place of the old, or a file on a
-- network.
local POLL_MS = 500
-- A file is read once it has stood still this long, and for longer the more time reading it would waste.
local QUIET_MS = 100
local QUIET_MS_PER_BYTE = 10 / 1e6
-- `generator > file` empties the file long before it writes. Reading it then would lose the cursor's place.
local QUIET_MS_IF_EMPTY = 2000

---@class tierce.FileState
---@field path string
---@field size? integer Nil if there is no file.
---@field inode? integer
---@field mtime? { sec: integer, nsec: integer }

---@class tierce.Watch
---@field seen tierce.FileState
---@field written_at number The time of the last file that was there in seconds, or 0 if there was none.
---@field on_change fun(buffer: integer)
---@field events uv.uv_fs_event_t
---@field poll uv.uv_fs_poll_t
---@field quiet uv.uv_timer_t

-- This table has the state in which each buffer last read or wrote its file.
---@type table<integer, tierce.FileState?>
local held = {}
---@type table<integer, tierce.Watch?>
local watches = {}

---@param path string
---@return tierce.FileState
local function state_of(path)
  local stat = vim.uv.fs_stat(path)
  return stat and { path = path, size = stat.size, inode = stat.ino, mtime = stat.mtime } or { path = path }
end

---@param watch tierce.Watch
---@param state tierce.FileState
---@return boolean is_new
local function see(watch, state)
  local is_new = not vim.deep_equal(state, watch.seen)
  watch.seen = state
  watch.written_at = state.mtime and state.mtime.sec + state.mtime.nsec / 1e9 or watch.written_at
  return is_new
end

---Says whether the file is no longer the one that the buffer read or wrote.
---@param buffer integer
---@return boolean
function M.has_changed(buffer)
  local watch = watches[buffer]
  return watch ~= nil and not vim.deep_equal(watch.seen, held[buffer])
end

---@param buffer integer
---@return boolean
function M.will_reload(buffer)
  local watch = watches[buffer]
  local is_allowed = not vim.bo[buffer].modified and vim.fn.getbufvar(buffer, '&autoread') == 1
  return is_allowed and watch ~= nil and watch.seen.size ~= nil and watch.quiet:is_active() == true
end

---Returns the formula whose file was written last, by whichever program.
---@return integer?
function M.last_written()
  local last, last_time = nil, 0.0
  for buffer, watch in pairs(watches) do
    if watch.written_at > last_time then
      last, last_time = buffer, watch.written_at
    end
  end
  return last
end

---@param buffer integer
local function reload(buffer)
  -- `:checktime` keeps the folds and the client, but it prompts if the file is new, and goes by the time
  -- alone.
  if assert(held[buffer]).size then
    vim.cmd('silent checktime ' .. buffer)
  end
  if M.has_changed(buffer) then
    vim.api.nvim_buf_call(buffer, function()
      vim.cmd('silent edit')
      -- `:edit` has detached the client, which comes back only with a file type that is set anew.
      vim.cmd('let &l:filetype = &l:filetype')
    end)
  end
end

---@type fun(buffer: integer): boolean
local look

---@param buffer integer
---@param watch tierce.Watch
local function reload_when_quiet(buffer, watch)
  local size = watch.seen.size or 0
  local delay = size == 0 and QUIET_MS_IF_EMPTY or QUIET_MS + math.floor(size * QUIET_MS_PER_BYTE)
  -- The timer repeats, since Neovim refuses to reload at times, as in the command-line window.
  watch.quiet:start(delay, POLL_MS, vim.schedule_wrap(function()
    if watches[buffer] ~= watch or not watch.quiet:is_active() or look(buffer) then
      return
    end
    if M.has_changed(buffer) and M.will_reload(buffer) and not pcall(reload, buffer) then
      return
    end
    if watches[buffer] == watch then
      watch.quiet:stop()
    end
    if M.has_changed(buffer) and watch.seen.size and vim.bo[buffer].modified then
      server.complain(server.name_of(buffer) .. ' has changed on disk; your edits are kept')
    end
  end))
end

---Listens to the file's folder, since a listener on the file would follow it when it is replaced.
---@param buffer integer
---@param watch tierce.Watch
local function listen(buffer, watch)
  local path = vim.uv.fs_realpath(watch.seen.path) or watch.seen.path
  local name, is_scheduled = vim.fs.basename(path), false
  watch.events:stop()
  watch.events:start(vim.fs.dirname(path), {}, function(_, changed)
    if changed == name and not is_scheduled then
      is_scheduled = true
      vim.schedule(function()
        is_scheduled = false
        look(buffer)
      end)
    end
  end)
end

---@param buffer integer
---@return boolean is_new
function look(buffer)
  local watch = watches[buffer]
  if not watch or not see(watch, state_of(watch.seen.path)) then
    return false
  end
  listen(buffer, watch)
  reload_when_quiet(buffer, watch)
  watch.on_change(buffer)
  return true
end

---Notes that the buffer is about to read its file, or has written it.
---@param buffer integer
function M.note_agreement(buffer)
  local state, watch = state_of(vim.api.nvim_buf_get_name(buffer)), watches[buffer]
  held[buffer] = state
  if watch and watch.seen.path == state.path then
    see(watch, state)
  end
end

---@param buffer integer
function M.unwatch(buffer)
  local watch = watches[buffer]
  if watch then
    watches[buffer] = nil
    watch.events:close()
    watch.poll:close()
    watch.quiet:close()
  end
end

---@param buffer integer
---@param on_change fun(buffer: integer) This is called for each change that another program makes.
function M.watch(buffer, on_change)
  local path = vim.api.nvim_buf_get_name(buffer)
  if vim.tbl_get(watches, buffer, 'seen', 'path') == path then
    return
  end
  M.unwatch(buffer)
  if vim.tbl_get(held, buffer, 'path') ~= path then
    held[buffer] = state_of(path)
  end
  ---@type tierce.Watch
  local watch = {
    seen = { path = path },
    written_at = 0,
    on_change = on_change,
    events = assert(vim.uv.new_fs_event()),
    poll = assert(vim.uv.new_fs_poll()),
    quiet = assert(vim.uv.new_timer()),
  }
  watches[buffer] = watch
  see(watch, assert(held[buffer]))
  listen(buffer, watch)
  local look_soon = vim.schedule_wrap(function()
    look(buffer)
  end)
  watch.poll:start(path, POLL_MS, look_soon)
  -- The file may have changed while it was read.
  look_soon()
end

return M
