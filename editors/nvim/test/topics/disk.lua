-- Tests that a formula follows its file, with no key pressed.
local harness = require('test.harness')
local tierce = require('tierce')
local user = require('test.user')
local test, equal, await = harness.test, harness.equal, harness.await

---@param buffer integer
---@param lines string[]
---@param state string
local function await_reload(buffer, lines, state)
  await('the new text, found ' .. state, function()
    return user.text(buffer) == table.concat(lines, '\n') and (tierce.verdict(buffer) or {}).state == state
  end)
end

---@type table<string, fun(path: string, lines: string[], buffer: integer)>
local REWRITINGS = {
  ['in place'] = function(path, lines)
    vim.fn.writefile(lines, path)
  end,
  ['by renaming'] = function(path, lines)
    vim.fn.writefile(lines, 'draft')
    assert(vim.uv.fs_rename('draft', path))
  end,
  ['after its deletion'] = function(path, lines, buffer)
    vim.fn.delete(path)
    await('the deletion being noticed', function()
      return assert(tierce.verdict(buffer)).text:find('^out of date')
    end)
    vim.fn.writefile(lines, path)
  end,
  ['in a new folder'] = function(path, lines)
    vim.fn.delete('out', 'rf')
    vim.fn.mkdir('out')
    vim.fn.writefile(lines, path)
  end,
  ['with its old time'] = function(path, lines)
    vim.fn.writefile(lines, 'draft')
    equal(vim.system({ 'touch', '-r', path, 'draft' }):wait().code, 0)
    assert(vim.uv.fs_rename('draft', path))
  end,
}

for how, rewrite in vim.spairs(REWRITINGS) do
  test('a file is followed, shown or hidden, when it is written ' .. how, function()
    vim.fn.mkdir('out', 'p')
    user.open('out/a %#|b.cnf', user.CONFLICT)
    local buffer = vim.api.nvim_get_current_buf()
    user.await_verdict('unsat')
    rewrite('out/a %#|b.cnf', user.RING, buffer)
    await_reload(buffer, user.RING, 'sat')
    user.await_lens(5, '^satisfiable')
    vim.cmd.enew()
    rewrite('out/a %#|b.cnf', user.CONFLICT, buffer)
    await_reload(buffer, user.CONFLICT, 'unsat')
    equal(vim.fn.bufname(), '')
  end)
end

test('the verdict is out of date before the file is read, and until the new one has come', function()
  user.open('early.cnf', user.CONFLICT)
  user.await_analysis('unsat')
  local seen = {}
  local watcher = vim.api.nvim_create_autocmd('BufReadPre', {
    callback = function()
      seen.lens = user.lens(3)
    end,
  })
  vim.fn.writefile(user.RING, 'early.cnf')
  vim.api.nvim_create_autocmd('User', {
    pattern = 'TierceStatus',
    callback = function()
      local verdict = assert(tierce.verdict())
      seen.first = seen.first or { verdict.state, verdict.text:match('^out of date'), vim.fn.line('$') }
      seen[verdict.state] = true
      return verdict.state == 'sat'
    end,
  })
  user.await_verdict('sat')
  vim.api.nvim_del_autocmd(watcher)
  equal({ seen.first, seen.unsat }, { { 'checking', 'out of date', #user.CONFLICT } })
  assert(seen.lens:find('^out of date'), seen.lens)
end)

test('a file is followed through a link, and when it is first made', function()
  vim.fn.mkdir('elsewhere')
  vim.fn.writefile(user.CONFLICT, 'elsewhere/target.cnf')
  assert(vim.uv.fs_symlink('elsewhere/target.cnf', 'link.cnf'))
  vim.cmd('silent edit link.cnf')
  user.await_verdict('unsat')
  vim.fn.writefile(user.RING, 'elsewhere/target.cnf')
  await_reload(0, user.RING, 'sat')
  vim.cmd('silent edit unborn.dimacs')
  vim.fn.writefile(user.CONFLICT, 'unborn.dimacs')
  await_reload(0, user.CONFLICT, 'unsat')
end)

test('a generator that leaves the file empty does not end the watch', function()
  user.open('crashed.cnf', user.CONFLICT)
  user.await_verdict('unsat')
  vim.fn.writefile({}, 'crashed.cnf')
  await_reload(0, {}, 'invalid')
  vim.fn.writefile(user.RING, 'crashed.cnf')
  await_reload(0, user.RING, 'sat')
end)

test('unsaved edits are kept', function()
  user.open('edited.cnf', user.CONFLICT)
  vim.fn.setline(7, '3 0')
  user.await_verdict('sat')
  vim.fn.writefile(user.RING, 'edited.cnf')
  user.await_message('edited.cnf has changed on disk')
  equal({ vim.fn.getline(7), vim.bo.modified, assert(tierce.verdict()).state }, { '3 0', true, 'unknown' })
  user.await_status('^out of date: the file has changed on disk')
  user.await_lens(3, '^out of date: satisfiable')
  vim.cmd('silent write copy.cnf')
  user.await_status('^out of date')
  vim.cmd('silent edit!')
  await_reload(0, user.RING, 'sat')
  user.await_lens(5, '^satisfiable')
end)

test('an edit between the change on disk and the reload is kept', function()
  user.open('raced.cnf', user.CONFLICT)
  user.await_analysis('unsat')
  vim.api.nvim_create_autocmd('User', {
    pattern = 'TierceStatus',
    callback = function()
      return tierce.statusline():find('changed on disk') ~= nil and vim.fn.setline(7, '3 0') == 0
    end,
  })
  vim.fn.writefile(user.RING, 'raced.cnf')
  user.await_message('your edits are kept')
  equal({ vim.fn.getline(7), vim.fn.line('$') }, { '3 0', #user.CONFLICT })
end)

test('without autoread, the buffer stays as it is', function()
  user.open('manual.cnf', user.CONFLICT)
  vim.bo.autoread = false
  user.await_verdict('unsat')
  vim.cmd('silent split automatic.cnf | set filetype=dimacs | wincmd p')
  vim.fn.writefile(user.RING, 'manual.cnf')
  user.await_verdict('unknown')
  -- The other file is written later, so its reload shows that the time for the first has passed.
  vim.fn.writefile(user.RING, 'automatic.cnf')
  await_reload(vim.fn.bufnr('automatic.cnf'), user.RING, 'sat')
  equal(vim.fn.getline(1, '$'), user.CONFLICT)
  user.await_status('^out of date')
end)

test('saving the buffer is no change on disk', function()
  user.open('saved.cnf', user.CONFLICT)
  vim.fn.setline(7, '3 0')
  vim.cmd('silent write')
  local tick = vim.b.changedtick
  user.await_analysis('sat')
  equal(vim.b.changedtick, tick)
end)

harness.finish()
